// Numbers the editor's lines, and renews the preview as the author types. Buttons do without it.
"use strict";

const [form, text, lines, preview, state] = ["editor", "text", "lines", "preview", "state"].map(
  (id) => document.getElementById(id),
);
const PAUSE_MS = 700;
let isUnsaved = state.textContent !== "";
let timer;
let isFetching = false;
let isOutdated = false;

// Each line is copied unseen behind the text, so that its number and mark wrap as it does.
function numberLines() {
  const rows = text.value.split("\n").map((line) => {
    const row = document.createElement("div");
    row.textContent = line || " ";
    return row;
  });
  for (const remark of preview.querySelectorAll("[data-line]")) {
    rows[remark.dataset.line - 1]?.classList.add(remark.classList.contains("bad") ? "bad" : "warn");
  }
  lines.replaceChildren(...rows);
  lines.scrollTop = text.scrollTop;
}

async function renewPreview() {
  isOutdated = isFetching;
  if (isFetching) return;
  isFetching = true;
  state.textContent = "Checking…";
  let trouble = "";
  try {
    const response = await fetch(text.dataset.preview, { method: "POST", body: new FormData(form) });
    if (!response.ok) throw new Error(response.statusText);
    const html = await response.text();
    const wasOpen = preview.querySelector("#solution")?.open;
    preview.innerHTML = html;
    if (wasOpen) preview.querySelector("#solution")?.setAttribute("open", "");
    numberLines();
  } catch {
    trouble = "The site does not answer. Copy your text before you leave.";
  }
  state.textContent = trouble || (isUnsaved ? "Not saved yet" : "");
  isFetching = false;
  if (isOutdated) renewPreview();
}

function selectLine(number) {
  const all = text.value.split("\n");
  const start = all.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
  text.focus();
  text.setSelectionRange(start, start + (all[number - 1] ?? "").length);
  text.scrollTop = (lines.children[number - 1]?.offsetTop ?? 0) - text.clientHeight / 3;
}

text.addEventListener("input", () => {
  isUnsaved = true;
  document.getElementById("saved")?.remove();
  numberLines();
  clearTimeout(timer);
  timer = setTimeout(renewPreview, PAUSE_MS);
});
text.addEventListener("scroll", () => (lines.scrollTop = text.scrollTop));
preview.addEventListener("click", (event) => {
  const remark = event.target.closest("a")?.closest("[data-line]");
  if (!remark) return;
  event.preventDefault();
  selectLine(Number(remark.dataset.line));
});
form.addEventListener("submit", (event) => {
  const action = event.submitter?.value;
  if (action === "numbers") form.elements.numbers.value++;
  if (action === "numbers" || action === "check") {
    event.preventDefault();
    renewPreview();
  } else {
    isUnsaved = false;
  }
});
addEventListener("beforeunload", (event) => isUnsaved && event.preventDefault());
numberLines();
