// The score finder. Its state is the address's query, and its scores come from site_gen/render/downloads/finder_scores.py.
(() => {
  const ROWS_AT_ONCE = 100;
  const MOST_COMPARED = 6;
  const SMALLEST_FIRST = ["call", "place"];
  const root = new URL("..", document.currentScript.src);
  const language = document.documentElement.lang;
  const finder = document.querySelector("#finder");
  const words = finder.dataset;
  const form = finder.querySelector("form");
  const fields = Object.fromEntries([...form.elements].map((field) => [field.name, field]));
  const table = finder.querySelector("#scores");
  const headers = [...table.querySelectorAll("[data-sort]")];
  const comparison = finder.querySelector("#comparison");
  const output = finder.querySelector("output");
  const more = finder.querySelector("#more");
  const files = JSON.parse(words.files).map(([contest, event, year, provisional]) => ({ contest, event, year, provisional }));
  const renamed = JSON.parse(words.renamed ?? "{}"); // By contest and old code, the codes of today.
  const number = new Intl.NumberFormat(language).format;
  const collator = new Intl.Collator(language, { numeric: true });
  const labels = (field) => new Map([...field.options].map((option) => [option.value, option.text]));
  const names = { main: labels(fields.category), overlay: labels(fields.overlay), area: labels(fields.area), event: labels(fields.event) };
  const rounds = new Map([...finder.querySelectorAll("data")].map((round) => [round.value, round.textContent]));
  const defaults = { year: fields.year.value, sort: "score" };

  function element(tag, parent, text = "", properties = {}) {
    return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text }, properties));
  }

  // Loading

  const arrivals = new Map();
  window.finderScores = (name, packed) => arrivals.get(name)(packed);

  async function load(file) {
    const name = `${file.contest}/${file.event}`;
    const packed = await new Promise((resolve, reject) => {
      arrivals.set(name, resolve);
      // Once the script has run, it has resolved the promise, or it was not ours.
      element("script", document.head, "", { src: new URL(`finder/${name}.js`, root), onload: reject, onerror: reject });
    });
    const text = atob(packed);
    const bytes = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
    const columns = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
    return columns.call.map((_, index) => ({ file, columns, index }));
  }

  async function rowsOf(wanted) {
    for (const file of wanted) {
      file.rows ??= load(file).catch((error) => {
        file.rows = null; // The next change tries again.
        throw error;
      });
    }
    return [].concat(...(await Promise.all(wanted.map((file) => file.rows))));
  }

  // Choosing and sorting

  const cell = (row, column) => row.columns[column]?.[row.index] ?? null;
  const peopleOf = (row) => cell(row, "people").split(" ");
  const callsIn = (text) => text.toUpperCase().replace(/[Ø∅]/g, "0").split(/[^A-Z0-9/]+/).filter(Boolean);
  const compared = () => [...new Set(callsIn(fields.compare.value))].slice(0, MOST_COMPARED);

  // A category that was split is found under each of its parts, but keeps its old name.
  function categoriesOf(row, side) {
    const code = cell(row, side)?.[0];
    const heirs = renamed[row.file.contest]?.[code] ?? [code];
    return heirs.length > 1 ? [code, ...heirs] : heirs;
  }

  const categoryName = (row) => names.main.get(categoriesOf(row, "main")[0]);

  // `side` is "main", or "overlay" if the list is an overlay's.
  function valueOf(row, key, side) {
    const [, score, place] = cell(row, side);
    if (key === "score") return score;
    if (key === "place") return place;
    if (key === "year") return row.file.year;
    const value = cell(row, key);
    // The counts do not belong to a Classic overlay's first 24 hours.
    return typeof value === "number" && score !== cell(row, "main")[1] ? null : value;
  }

  function filtered(rows, state) {
    const clubs = fields.club.selectedOptions[0].dataset.names?.split(" ") ?? [state.club];
    const calls = callsIn(state.call);
    const hasCall = (row, start) => [cell(row, "call"), ...peopleOf(row)].some((call) => call.startsWith(start));
    return rows.filter(
      (row) =>
        (!state.category || categoriesOf(row, "main").includes(state.category)) &&
        (!state.overlay || categoriesOf(row, "overlay").includes(state.overlay)) &&
        (!state.area || cell(row, "areas").includes(state.area)) &&
        (!state.club || cell(row, "clubs").some((club) => clubs.includes(club))) &&
        (!calls.length || calls.some((start) => hasCall(row, start))),
    );
  }

  // Each row gets its position in the list. Equal values share one, and a log without a place has none.
  function sorted(rows, state, side) {
    const list = rows.map((row) => ({ row, value: valueOf(row, state.sort, side), score: cell(row, side)[1], place: cell(row, side)[2] }));
    const direction = isAscending(state) ? 1 : -1;
    const compareText = state.sort === "call" ? (a, b) => (a > b) - (a < b) : collator.compare;
    const compare = (a, b) => (typeof a === "string" ? compareText(a, b) : a - b);
    // Empty cells go last either way.
    list.sort((a, b) => (a.value === null) - (b.value === null) || direction * compare(a.value, b.value) || b.score - a.score || a.place - b.place);
    let count = 0;
    let last;
    for (const item of list.filter(({ row, value }) => value !== null && cell(row, side)[2])) {
      count++;
      item.position = item.value === last?.value ? last.position : count;
      last = item;
    }
    return list;
  }

  const isAscending = (state) => SMALLEST_FIRST.includes(state.sort) !== Boolean(state.reverse);

  // Showing

  const joined = (...parts) => parts.filter(Boolean).join(" · ");

  function shown(value, key) {
    if (typeof value !== "number" || key === "year") return value ?? "";
    if (key !== "hours") return number(value);
    const minutes = Math.round(value * 60);
    return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}`;
  }

  function addLink(parent, row, text) {
    const page = cell(row, "call").toLowerCase().replaceAll("-", "--").replaceAll("/", "-");
    const anchor = [row.file.contest, row.file.event, cell(row, "variant")].filter(Boolean).join("_");
    element("a", parent, text, { className: "call", href: `../../calls/${page}.html#${anchor}` });
    const marks = [finder.getAttribute(`data-${cell(row, "status")}`), row.file.provisional && words.provisional];
    for (const mark of marks.filter(Boolean)) parent.append(" ", element("span", parent, mark, { className: "mark" }));
  }

  function addRow({ row, position }, state, side) {
    const line = table.tBodies[0].insertRow();
    const call = cell(row, "call");
    element("td", line, position ? number(position) : "", { className: "n" });
    const who = element("th", line, "", { scope: "row" });
    addLink(who, row, call);
    const event = !state.event && names.event.size > 2 && names.event.get(row.file.event.toLowerCase());
    const country = names.area.get(cell(row, "areas").find((area) => area.startsWith("country-")));
    element("small", who, joined(rounds.get(row.file.contest) ?? (state.year === "all" && String(row.file.year)), event, !state.category && categoryName(row), country));
    if (!call.includes(cell(row, "people"))) element("small", who, cell(row, "people"));
    for (const { dataset, className } of headers.slice(1)) {
      element("td", line, shown(valueOf(row, dataset.sort, side), dataset.sort), { className });
    }
    const toggle = element("button", element("td", line, "", { className: "n" }), "", { value: call });
    toggle.setAttribute("aria-label", words.compare.replace("{call}", call));
  }

  function showComparison(rows) {
    const calls = compared();
    for (const toggle of table.tBodies[0].querySelectorAll("button")) toggle.setAttribute("aria-pressed", calls.includes(toggle.value));
    comparison.hidden = !calls.length;
    const { tHead, tBodies } = comparison.querySelector("table");
    tHead.rows[0].replaceChildren(tHead.rows[0].cells[0]);
    tBodies[0].replaceChildren();
    for (const call of calls) element("th", tHead.rows[0], call, { scope: "col" });
    const isOf = (row, call) => cell(row, "call") === call || (cell(row, "people").includes(call) && peopleOf(row).includes(call));
    const theirs = calls.length ? rows.filter((row) => calls.some((call) => isOf(row, call))) : [];
    for (const file of new Set(theirs.map((row) => row.file))) {
      const line = tBodies[0].insertRow();
      element("th", line, joined(rounds.get(file.contest) ?? String(file.year), names.event.get(file.event.toLowerCase())), { scope: "row" });
      for (const call of calls) {
        const box = line.insertCell();
        for (const row of theirs.filter((row) => row.file === file && isOf(row, call))) addEntry(box, row, call);
      }
    }
  }

  function addEntry(box, row, call) {
    addLink(box, row, shown(valueOf(row, "score", "main")) || "–");
    element("small", box, joined(cell(row, "call") !== call && cell(row, "call"), categoryName(row)));
    for (const header of headers.slice(3)) {
      const value = shown(valueOf(row, header.dataset.sort, "main"), header.dataset.sort);
      if (value) element("small", box, `${header.textContent}: ${value}`);
    }
  }

  // The state

  let reverse = "";
  let turn = 0;
  let showMore = () => {};
  let loaded = [];

  function currentState() {
    return { ...Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, field.value.trim()])), reverse };
  }

  function writeAddress() {
    // The year is always there, so that a shared address means the same after the next contest.
    const said = Object.entries(currentState()).filter(([name, value]) => value && (name === "year" || value !== defaults[name]));
    history.replaceState(null, "", `?${new URLSearchParams(said)}`);
  }

  function readAddress() {
    const said = new URLSearchParams(location.search);
    for (const [name, field] of Object.entries(fields)) {
      const value = said.get(name) ?? defaults[name] ?? "";
      const options = [...(field.options ?? [])];
      // An older address may have the former name of a club or a category.
      const heirs = ["category", "overlay"].includes(name) ? Object.values(renamed).flatMap((codes) => codes[value] ?? []) : [];
      const option =
        options.find((one) => one.value === value || one.dataset.names?.split(" ").includes(value)) ??
        options.find((one) => heirs.includes(one.value));
      // A choice that the site no longer has stays in sight, and finds nothing.
      if (field.options && !option) field.add(new Option(value, value));
      field.value = option?.value ?? value;
    }
    reverse = said.get("reverse") ?? "";
  }

  function wantedFiles({ year, event }) {
    const final = files.filter((file) => !file.provisional);
    const ofYears = year !== "all" ? files.filter((file) => String(file.year) === year) : final.length ? final : files;
    finder.querySelector("#final-only").hidden = year !== "all" || ofYears.length === files.length;
    return ofYears.filter((file) => !event || file.event.toLowerCase() === event);
  }

  async function update() {
    const state = currentState();
    const side = state.overlay ? "overlay" : "main";
    const mine = ++turn;
    output.textContent = words.loading;
    const rows = await rowsOf(wantedFiles(state)).catch(() => null);
    if (mine !== turn) return;
    loaded = rows ?? [];
    const list = sorted(filtered(loaded, state), state, side);
    for (const header of headers) {
      const isSorted = header.dataset.sort === state.sort;
      header.classList.toggle("sorted", isSorted); // A phone shows this column too.
      header.ariaSort = isSorted ? (isAscending(state) ? "ascending" : "descending") : null;
    }
    table.tBodies[0].replaceChildren();
    showMore = () => {
      const before = table.tBodies[0].rows.length;
      for (const item of list.slice(before, before + ROWS_AT_ONCE)) addRow(item, state, side);
      const count = table.tBodies[0].rows.length;
      more.hidden = count === list.length;
      table.parentElement.hidden = !count;
      output.textContent = rows ? words.count.replace("{shown}", number(count)).replace("{total}", number(list.length)) : words.failed;
      showComparison(loaded);
    };
    showMore();
  }

  function changed(field) {
    if (field === fields.sort) reverse = "";
    writeAddress();
    if (field === fields.compare) showComparison(loaded);
    else update();
  }

  for (const header of headers) {
    fields.sort.add(new Option(header.textContent, header.dataset.sort));
    const button = document.createElement("button");
    button.append(...header.childNodes);
    header.append(button);
    button.addEventListener("click", () => {
      reverse = fields.sort.value === header.dataset.sort && !reverse ? "1" : "";
      fields.sort.value = header.dataset.sort;
      changed();
    });
  }
  table.tBodies[0].addEventListener("click", ({ target }) => {
    if (!target.matches("button")) return;
    const others = compared().filter((call) => call !== target.value);
    const calls = compared().includes(target.value) ? others : [...others, target.value].slice(-MOST_COMPARED);
    fields.compare.value = calls.join(" ");
    changed(fields.compare);
  });
  form.addEventListener("input", ({ target }) => changed(target));
  form.addEventListener("submit", (event) => event.preventDefault());
  more.addEventListener("click", () => showMore());
  readAddress();
  update();
})();
