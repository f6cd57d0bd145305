"""The Lesson: a short book whose chapters are the Markdown files in ``lesson/``.

``chapters`` reads and sets the text, ``figures`` lists the figures that it may name, and ``export`` writes the
whole as one page. The other modules each compute the data of a few figures.
"""
