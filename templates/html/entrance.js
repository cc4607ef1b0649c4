// Asks for an id, and shows that student's document. Announces "opened" and "closed" on #own.

const byId = (id) => document.getElementById(id);
const vault = JSON.parse(byId("vault").textContent);
const own = byId("own"), idInput = byId("student-id");
// The id lasts as long as the tab, so that a reload comes back to the same sheet.
const OPEN_ID = `problemgen open ${vault.salt}`;

// Even naming a store throws where a frame or a setting forbids it.
function unlessRefused(action) {
  try { return action(); } catch { return undefined; }
}

function show(content) {
  own.dispatchEvent(new Event("closed"));
  own.innerHTML = content?.html ?? "";
  document.body.classList.toggle("is-open", Boolean(content));
  byId("close").hidden = !content;
  if (content) own.dispatchEvent(new CustomEvent("opened", { detail: content }));
  unlessRefused(() => (content ? sessionStorage.setItem(OPEN_ID, idInput.value) : sessionStorage.removeItem(OPEN_ID)));
}

function setIdFault(message) {
  byId("id-fault").textContent = message;
  byId("cleared").textContent = "";
  idInput.setAttribute("aria-invalid", Boolean(message));
}

async function openOwn() {
  const typed = idInput.value.trim();
  setIdFault("");
  let fault = typed
    ? "No sheet here has that ID. Check what you typed. If you joined the course late, ask your instructor."
    : "Type your ID first.";
  const content = typed && await contentFor(typed, vault).catch(() => {
    fault = "This copy of the page is damaged. Download it again.";
  });
  show(content || null);
  if (!content) {
    setIdFault(fault);
    idInput.focus();
    return;
  }
  const title = own.querySelector("h1");
  title.tabIndex = -1;
  title.focus({ preventScroll: true });
}

function closeOwn() {
  show(null);
  idInput.value = "";
  setIdFault("");
  idInput.focus();
}

function start() {
  if (!window.DecompressionStream) return;
  byId("not-running").hidden = true;
  byId("entrance").hidden = false;
  byId("open").onclick = openOwn;
  byId("close").onclick = closeOwn;
  idInput.onkeydown = (event) => { if (event.key === "Enter" && !event.isComposing) openOwn(); };
  idInput.value = unlessRefused(() => sessionStorage.getItem(OPEN_ID)) ?? "";
  if (idInput.value) openOwn();
}
