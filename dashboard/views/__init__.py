"""One module or package a page, each with a `show()`."""
