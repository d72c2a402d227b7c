"""What people read: sentences, translations, figures and documents."""
