"""The mathematics and the plant's plain types: no SQL, files, pages or wording."""
