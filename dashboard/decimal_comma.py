"""Lets a reader who writes 1,5 type it.

A number field follows the browser's language, not the page's: an English browser drops the comma, and stores 15.
"""

import streamlit as st

from report import formats

SCRIPT = """<script>
window.commaIsDecimal = %s;
window.commaListener ??= (event) => {
  if (window.commaIsDecimal && event.target.type === "number" && event.data?.includes(",")) {
    event.preventDefault();
    document.execCommand("insertText", false, event.data.replace(",", ".").replace(/\\s/g, ""));
  }
};
document.addEventListener("beforeinput", window.commaListener, true);
</script>"""


def accept_decimal_comma() -> None:
    st.html(SCRIPT % ("true" if "," in formats.exact(0.5) else "false"), unsafe_allow_javascript=True)
