// Keeps what a student types, and writes it into their answer file. Only the grader reads answers.

const MARKS = { point: ".", comma: "," };
const markInputs = [...document.getElementsByName("decimal_mark")];
// By sheet code, for as long as the page is open, even where the browser keeps nothing.
const drafts = new Map();
let sheet = null;

const storeName = () => `problemgen answers ${sheet.code}`;
const inputsOf = (part) => [...own.querySelectorAll(`input[name="${part}"]`)];
const answerTo = (part) => (sheet.draft.answers[part] ?? "").trim();
const blankParts = () => sheet.parts.filter((part) => !answerTo(part));

own.addEventListener("opened", ({ detail: { code, rows: [header, ...rows] } }) => {
  const parts = rows.map((row) => row[header.indexOf("part")]);
  sheet = { code, header, rows, parts, savedText: "" };
  for (const part of parts) addNote(part);
  byId("hand-in").hidden = false;
  restore();
  keep();
});

own.addEventListener("closed", () => {
  sheet = null;
  for (const id of ["hand-in", "not-kept", "by-hand"]) byId(id).hidden = true;
  byId("saved").textContent = byId("file-text").value = "";
  askToClear(false);
});

function addNote(part) {
  const field = inputsOf(part)[0].closest("fieldset") ?? inputsOf(part)[0];
  const note = Object.assign(document.createElement("div"), { id: `note-${part}`, className: "part-note fault" });
  field.closest("li").append(note);
  field.setAttribute("aria-describedby", `${field.getAttribute("aria-describedby") ?? ""} ${note.id}`);
}

function restore() {
  const stored = unlessRefused(() => JSON.parse(localStorage.getItem(storeName())));
  sheet.draft = drafts.get(sheet.code) ?? { answers: {}, ...stored };
  for (const input of sheet.parts.flatMap(inputsOf)) {
    const typed = sheet.draft.answers[input.name] ?? "";
    if (input.type === "text") input.value = typed;
    else input.checked = typed.split(", ").includes(input.value);
  }
}

function keep() {
  const isKept = unlessRefused(() => (localStorage.setItem(storeName(), JSON.stringify(sheet.draft)), true));
  if (isKept) drafts.delete(sheet.code);
  else drafts.set(sheet.code, sheet.draft);
  byId("not-kept").hidden = isKept;
  refresh();
}

// Until the student chooses: the mark that their numbers show, or the course's, or their browser's.
function decimalMark() {
  if (sheet.draft.mark) return sheet.draft.mark;
  const typed = sheet.parts.map(answerTo).join("\n");
  const shown = Object.keys(MARKS).filter((name) => {
    const mark = `[${MARKS[name]}]`;
    return new RegExp(`\\b0${mark}\\d|\\d${mark}(\\d\\d?|\\d{4,})(?![\\d.,])`).test(typed);
  });
  const usual = byId("decimal-mark").dataset.course || (1.5).toLocaleString(navigator.language);
  return shown.length === 1 ? shown[0] : usual.includes(",") ? "comma" : "point";
}

// Only before exactly three digits does the other mark leave a doubt.
function hasOtherMark(part, mark) {
  const other = mark === "point" ? "," : ".";
  return new RegExp(`(^|[^\\d.,])[1-9]\\d{0,2}[${other}]\\d{3}(?![\\d.,])`).test(answerTo(part));
}

function listParts(element, lead, parts) {
  const links = parts.flatMap((part) => {
    const link = Object.assign(document.createElement("a"), { href: `#note-${part}`, textContent: part });
    link.onclick = (event) => {
      event.preventDefault();
      inputsOf(part)[0].focus();
    };
    return [" ", link];
  });
  element.replaceChildren(...(parts.length ? [lead, ...links] : []));
}

function refresh() {
  const mark = decimalMark(), blanks = blankParts();
  const doubts = sheet.parts.filter((part) => hasOtherMark(part, mark));
  const doubt = mark === "point"
    ? "Your decimal mark is the point, so a comma separates thousands."
    : "Your decimal mark is the comma, so this point is unclear.";
  for (const input of markInputs) input.checked = input.value === mark;
  for (const part of sheet.parts) {
    byId(`note-${part}`).textContent = doubts.includes(part)
      ? `${doubt} You can change the mark under “Hand in”.`
      : sheet.savedText && blanks.includes(part) ? "No answer yet." : "";
  }
  byId("progress").textContent = `${sheet.parts.length - blanks.length} of ${sheet.parts.length} answered.`;
  listParts(byId("blanks"), "Still blank:", blanks);
  listParts(byId("other-marks"), "Check the decimal mark in", doubts);
  byId("file-text").value = fileText();
  if (sheet.savedText) reportSaved(blanks);
}

function reportSaved(blanks) {
  const isCurrent = sheet.savedText === fileText(), status = byId("saved");
  const left = blanks.length ? ` It has no answer to ${blanks.join(", ")}.` : "";
  const message = isCurrent
    ? `Look for answers.csv in your downloads, and upload it where your instructor asks.${left}`
    : "You have made changes since you saved. Save again, and hand in the new file.";
  status.className = isCurrent && !left ? "success" : "warning";
  if (status.textContent !== message) status.textContent = message;
}

// As as_text in exchange/tables/table_file.py: a spreadsheet must not run an answer as a formula.
const asText = (cell) => (/^'*\s*[=+\-@]/.test(cell) && !/^-[\d.,]+(e[+-]?\d+)?$/i.test(cell) ? `'${cell}` : cell);
const quoted = (cell) => (/[",;\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);

function fileText() {
  const answerAt = sheet.header.indexOf("answer"), mark = decimalMark();
  const rows = sheet.rows.map((row, n) =>
    [...row.map((cell, at) => (at === answerAt ? asText(answerTo(sheet.parts[n])) : cell)), mark]);
  return [[...sheet.header, "decimal_mark"], ...rows].map((row) => `${row.map(quoted).join(",")}\r\n`).join("");
}

function askToClear(isAsked) {
  byId("confirm").hidden = !isAsked;
  byId("clear").setAttribute("aria-expanded", isAsked);
}

own.addEventListener("input", ({ target }) => {
  if (!sheet.parts.includes(target.name)) return;
  const given = inputsOf(target.name).filter((input) => input.type === "text" || input.checked);
  sheet.draft.answers[target.name] = given.map((input) => input.value).join(", ");
  keep();
});

own.addEventListener("keydown", ({ key, target, isComposing }) => {
  if (key !== "Enter" || isComposing || !sheet.parts.includes(target.name)) return;
  const next = sheet.parts[sheet.parts.indexOf(target.name) + 1];
  (next ? inputsOf(next)[0] : markInputs.find((input) => input.checked)).focus();
});

// A click on the mark that is already set is a choice too.
for (const input of markInputs) input.onclick = () => {
  sheet.draft.mark = input.value;
  keep();
};

byId("save").onclick = () => {
  sheet.savedText = fileText();
  const file = new Blob(["\ufeff", sheet.savedText], { type: "text/csv" });
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: "answers.csv" }).click();
  // A browser does not say that it blocked a download, but only a frame's is likely to be.
  Object.assign(byId("by-hand"), { hidden: false, open: window.top !== window });
  byId("copied").textContent = "";
  refresh();
};

byId("copy").onclick = () => {
  byId("file-text").select();
  // navigator.clipboard is refused in just the frames that need this.
  byId("copied").textContent = document.execCommand("copy") ? "Copied." : "Selected. Now copy it.";
};

byId("clear").onclick = () => askToClear(byId("confirm").hidden);

byId("keep").onclick = () => {
  askToClear(false);
  byId("clear").focus();
};

byId("remove").onclick = () => {
  drafts.delete(sheet.code);
  unlessRefused(() => localStorage.removeItem(storeName()));
  closeOwn();
  byId("cleared").textContent = "Your answers are removed from this browser.";
};

// The same sheet in another tab must not write old answers over new ones, or bring cleared ones back.
addEventListener("storage", ({ key, newValue }) => {
  if (!sheet || key !== storeName()) return;
  if (newValue === null) return closeOwn();
  restore();
  refresh();
});

addEventListener("beforeunload", (event) => {
  const hasWork = sheet && blankParts().length < sheet.parts.length;
  if (hasWork && drafts.has(sheet.code) && sheet.savedText !== fileText()) event.preventDefault();
});
