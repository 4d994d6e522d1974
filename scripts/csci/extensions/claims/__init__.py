"""Do the paper's claims hold: those of its text, in other months, and after its sample?"""
