from csci.common.numbers import Numbers
from csci.extensions.specification_range import summarise
from csci.pipeline.job import start
from csci.replication.funnel import funnel
from csci.replication.published import read_published
from csci.replication.verdict import assess

with start() as job:
    numbers = Numbers.from_long(job.read("analyses"), job.notes)
    assess(numbers, read_published())
    numbers.add("specification_summary", summarise, numbers["specifications"])
    numbers.add("funnel", funnel, job.notes)
    job.write(numbers.long())
