from csci.common.numbers import Numbers
from csci.extensions.score.specifications import describe_grid
from csci.pipeline.job import start

with start() as job:
    numbers = Numbers.from_long(job.read("parts"), job.notes)
    describe_grid(numbers)
    job.write(numbers.long())
