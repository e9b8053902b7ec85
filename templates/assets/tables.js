// Sorting and filtering the tables on one page.
(() => {
  const language = document.documentElement.lang;
  const collator = new Intl.Collator(language, { numeric: true });

  // A number may also be hours (23:45) or a share (2/3, 100%).
  const decimalMark = (0.5).toLocaleString(language, { numberingSystem: "latn" })[1];
  function numberIn(text) {
    const plain = text.replace("−", "-").split(decimalMark).map((part) => part.replace(/[^\d/-]/g, "")).join(".");
    const [top, bottom = text.includes("%") ? 100 : 1] = plain.split("/");
    return top / bottom;
  }

  function sortBy(header) {
    const table = header.closest("table");
    const numeric = header.classList.contains("n");
    const before = header.getAttribute("aria-sort");
    const ascending = before ? before === "descending" : !numeric || header.cellIndex === 0;
    for (const other of table.querySelectorAll("[aria-sort]")) other.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", ascending ? "ascending" : "descending");

    const compare = numeric ? (a, b) => numberIn(a) - numberIn(b) : collator.compare;
    const rows = [...table.tBodies[0].rows].map((row) => {
      const cell = row.cells[header.cellIndex];
      return { row, text: (cell.querySelector("a") ?? cell).textContent.trim() };
    });
    // Empty cells go last either way.
    rows.sort((a, b) => !a.text - !b.text || (ascending ? 1 : -1) * compare(a.text, b.text));
    table.tBodies[0].append(...rows.map(({ row }) => row));
  }

  for (const header of document.querySelectorAll(".sortable thead th")) {
    const button = document.createElement("button");
    button.append(...header.childNodes);
    button.addEventListener("click", () => sortBy(header));
    header.append(button);
  }

  const filter = document.querySelector(".filter");
  const plain = (text) => text.toUpperCase().normalize("NFKD").replace(/\p{M}/gu, "").replaceAll("Ø", "0");
  let rows;
  filter?.addEventListener("input", (event) => {
    rows ??= [...document.querySelectorAll(".sortable tbody tr, .rows li")].map((row) => ({
      row,
      text: plain([...row.children].map((cell) => cell.textContent).join(" ")),
    }));
    const words = plain(event.target.value).split(/\s+/).filter(Boolean);
    let shown = 0;
    for (const { row, text } of rows) {
      row.hidden = !words.every((word) => text.includes(word));
      shown += !row.hidden;
    }
    for (const section of document.querySelectorAll(".rows")) {
      section.hidden = !section.querySelector("tbody tr:not([hidden]), li:not([hidden])");
    }
    const count = filter.dataset.count
      .replace("{shown}", shown.toLocaleString(language))
      .replace("{total}", rows.length.toLocaleString(language));
    filter.querySelector("output").textContent = words.length ? count : "";
  });
})();
