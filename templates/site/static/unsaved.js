// Asks before a link leads away from a form that was changed and not saved.
"use strict";

let isChanged = false;
addEventListener("input", () => (isChanged = true));
addEventListener("submit", () => (isChanged = false));
addEventListener("beforeunload", (event) => isChanged && event.preventDefault());
