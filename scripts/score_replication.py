from _job import start
from csci.analysis.funnel import funnel
from csci.analysis.numbers import Numbers
from csci.analysis.specification_range import summarise
from csci.replication.published import read_published
from csci.replication.verdict import assess

with start() as job:
    numbers = Numbers.from_long(job.read("analyses"), job.notes)
    assess(numbers, read_published())
    numbers.add("specification_summary", summarise, numbers["specifications"])
    numbers.add("funnel", funnel, job.notes)
    job.write(numbers.long())
