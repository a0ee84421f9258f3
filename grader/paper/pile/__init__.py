"""Scans and photos of a class's scripts, from files to a picture and a reading of each box.

    files = [take_in(folder, name, content) for name, content in given]      # intake.py
    read_pile(folder, assignment, files, placements, workers, model)         # reading.py
    pile = load_pile(folder, assignment, files, placements)                  # sorting.py
    box_picture(folder, page, box), page_picture(folder, page)               # store.py

Only `read_pile` needs OpenCV and the reader. `model.py` says what a pile holds.
"""
