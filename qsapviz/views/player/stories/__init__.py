"""Each method's recorded run, told as frames. ``methods.py`` lists them."""
