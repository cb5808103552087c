"""Finding a page's tables, each as one plain grid. finder.py lists the steps."""
