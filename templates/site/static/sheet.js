// Saves answers as they are typed, and shows how the server reads them. The page works without it.
"use strict";

const form = document.getElementById("answers");
const status = document.getElementById("saving");
const PAUSE = 700, RETRY = 5000, SHOWN_FOR = 2500;
let timer, fading, isUnsaved = false, isSaving = false;

function tell(state) {
  status.textContent = status.dataset[state];
  status.classList.toggle("bad", state !== "saved");
  clearTimeout(fading);
  if (state === "saved") fading = setTimeout(() => { status.textContent = ""; }, SHOWN_FOR);
}

function showReadings(readings) {
  for (const line of form.querySelectorAll(".reading")) {
    const { text, invalid } = readings[line.dataset.part];
    // A screen reader speaks a line whenever it is set.
    if (line.textContent !== text) line.textContent = text;
    line.classList.toggle("bad", invalid);
    form.elements[line.dataset.part].setAttribute?.("aria-invalid", invalid);
  }
}

function showChanges() {
  const typed = (note) => [...form.querySelectorAll(`input[name="${note.dataset.part}"]`)]
    .filter((input) => input.type === "text" || input.checked)
    .map((input) => input.value.trim()).join(", ");
  for (const verdict of form.querySelectorAll(".verdict")) {
    verdict.classList.toggle("earlier", typed(verdict) !== verdict.dataset.for);
  }
  const blank = [...form.querySelectorAll(".reading")].filter((line) => !typed(line));
  document.getElementById("blank").hidden = !blank.length;
  document.querySelector("#blank span").textContent = blank.map((line) => line.dataset.part).join(", ");
}

function saveAfter(delay) {
  clearTimeout(timer);
  timer = setTimeout(save, delay);
}

// One at a time, so that older answers cannot overtake newer ones.
async function save() {
  if (!isUnsaved) return;
  if (isSaving) return saveAfter(PAUSE);
  [isUnsaved, isSaving] = [false, true];
  try {
    const body = new URLSearchParams(new FormData(form));
    const response = await fetch(form.dataset.autosave, { method: "POST", body, keepalive: true });
    if ([403, 404, 409].includes(response.status)) return tell("refused");
    showReadings(await response.json());
    tell("saved");
  } catch {
    isUnsaved = true;
    tell("failed");
    saveAfter(RETRY);
  } finally {
    isSaving = false;
  }
}

if (status) {
  form.addEventListener("input", () => { isUnsaved = true; showChanges(); saveAfter(PAUSE); });
  form.addEventListener("submit", () => { isUnsaved = false; });
  // Enter saves in place, where the form's own Save would jump to the top of the page.
  form.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.matches("input[type=text], input[type=radio], input[type=checkbox]")) {
      event.preventDefault();
      save();
    }
  });
  document.addEventListener("visibilitychange", save);
}
