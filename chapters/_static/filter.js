// Filters a table by its menus, each of which names a column, and by a search of whole rows.
function startFilters() {
  for (const box of document.getElementsByClassName("dogfish-filter")) {
    if (box.started) continue;
    box.started = true;
    const rows = [...box.querySelectorAll("tbody tr")];
    const menus = [...box.querySelectorAll("select")];
    const search = box.querySelector("input");

    const show = () => {
      const words = search.value.toLowerCase().split(/\s+/);
      for (const row of rows) {
        const chosen = menus.every((m) => !m.value || row.cells[m.dataset.column].textContent === m.value);
        const text = row.textContent.toLowerCase();
        row.hidden = !(chosen && words.every((word) => text.includes(word)));
      }
      box.querySelector("output").value = `${rows.filter((row) => !row.hidden).length} of ${rows.length} rows`;
    };
    box.addEventListener("input", show);
    show();
  }
}

// In JupyterLab one appears only when its cell is run, so the page is watched.
document.addEventListener("DOMContentLoaded", () => {
  startFilters();
  new MutationObserver(startFilters).observe(document.body, { childList: true, subtree: true });
});
