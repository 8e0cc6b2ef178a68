const table = document.querySelector("#students table");
const rows = [...table.tBodies[0].rows];
const search = document.querySelector("#students input");
search.hidden = false;
search.addEventListener("input", () => {
  const wanted = search.value.toLowerCase();
  for (const row of rows) row.hidden = !row.textContent.toLowerCase().includes(wanted);
});
const headers = [...table.tHead.rows[0].cells];
headers.forEach((header, column) => header.addEventListener("click", () => {
  const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of headers) other.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const text = (row) => row.cells[column].textContent.trim();
  const compare = header.classList.contains("number")
    ? (a, b) => (parseFloat(a) || 0) - (parseFloat(b) || 0)
    : new Intl.Collator(undefined, { numeric: true }).compare;
  table.tBodies[0].append(...rows.sort((a, b) => sign * compare(text(a), text(b))));
}));
