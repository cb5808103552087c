"""Finding a page's tables, each as one plain grid. ../layout.py takes a page through these steps:

rules                  the lines that a person sees: solid, dotted, or the borders of shading
ruled, unruled         the area of each table, as compartments between the drawn rules
columns, headers, rows what the text shows of the columns and rows inside a compartment
groups                 the rows that share a label
edges                  the edges that this adds to the drawn ones
finder, cells          pdfplumber's cells between all the edges, with their text
lookalikes             charts, lists, formulas and running headers are set aside
"""
