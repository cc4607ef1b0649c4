"use strict";
(() => {
  const STUDENTS_AT_ONCE = 100;
  const NOTICES_AT_ONCE = 10;
  const KIND_TITLES = new Map([["copy", "Copy flags"]]);
  const COPY_ADVICE = "A flag is evidence to weigh, not a finding. It changes no score, and no student sees it.";

  const find = (selector) => document.querySelector(selector);
  const data = JSON.parse(find("#data").textContent);
  const students = new Map(data.students.map((student) => [student.id, student]));
  const roll = find("#roll tbody");
  const collator = new Intl.Collator("en", { numeric: true });
  const numbers = new Intl.NumberFormat("en-GB", { maximumFractionDigits: 2 });
  const noticeLists = [];
  let matching = [];
  let shown = 0;

  // Strings become text nodes, so nothing that a student typed is ever read as markup.
  function make(tag, className, ...children) {
    const node = document.createElement(tag);
    if (className) node.className = className;
    node.append(...children);
    return node;
  }

  const isolated = (text) => make("bdi", "", text);
  const outOf = (points, maximum) =>
    [numbers.format(points), make("span", "muted", ` / ${numbers.format(maximum)}`)];
  const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

  function partRow(index) {
    const outcome = data.outcome.values[data.outcome.rows[index]];
    const part = Object.fromEntries(data.outcomeFields.map((field, i) => [field, outcome[i]]));
    const question = data.questions[`${part.problem}.${part.name}`] ?? part.name;
    const verdict = make("td", "verdict", make("i", part.verdict), part.verdict);
    if (part.overridden) verdict.append(make("small", "", "points overridden"));
    return make("tr", "",
      make("td", "part", make("b", "", part.label), " ", question),
      make("td", "typed", isolated(data.submitted[index])),
      make("td", "key", `${data.expected[index]} ${part.unit}`.trim()),
      verdict,
      make("td", "number", ...outOf(part.points, part.max_points)),
      make("td", "diagnosis", part.diagnosis));
  }

  function detailRow(student) {
    const source = student.file ? [" · ", isolated(student.file)] : [];
    const cell = make("td", "",
      make("p", "muted", `Sheet ${student.sheet}`, ...source),
      ...student.notices.map((notice) => make("p", "alert", notice.message)),
      ...student.notes.map((note) => make("p", "", note)));
    cell.colSpan = 5;
    if (student.parts) {
      const headings = ["Part", "Typed", "Key", "Verdict", "Points", "Feedback for the student"]
        .map((heading) => make("th", heading === "Points" ? "number" : "", heading));
      const rows = Array.from({ length: student.parts }, (_, i) => partRow(student.firstPart + i));
      cell.append(make("table", "", make("thead", "", make("tr", "", ...headings)), make("tbody", "", ...rows)));
    } else {
      const reasons = { missing: "Nothing was handed in.", excused: "Excused in overrides.csv.", dropped: "Dropped in amendments.toml." };
      cell.append(make("p", "", reasons[student.status] ?? "Nothing could be graded."));
    }
    return make("tr", "detail", cell);
  }

  function studentRows(student) {
    const opener = make("button", "", isolated(student.id));
    opener.setAttribute("aria-expanded", student.open);
    const heading = make("th", "", opener);
    heading.scope = "row";
    const row = make("tr", "student",
      heading,
      make("td", "", isolated(student.name)),
      make("td", "number", ...(student.score === null ? ["–"] : outOf(student.score, student.maximum))),
      make("td", "number", student.percent === null ? "–" : `${student.percent.toFixed(1)}%`),
      make("td", "", make("span", `tag ${student.status}`, student.status),
        ...(student.flagged ? [" ", make("span", "tag attention", "copy flag")] : [])));
    row.addEventListener("click", (event) => {
      const selectingText = !opener.contains(event.target) && !getSelection().isCollapsed;
      if (selectingText) return;
      student.open = !student.open;
      opener.setAttribute("aria-expanded", student.open);
      if (student.open) row.after(detailRow(student));
      else row.nextElementSibling.remove();
    });
    student.opener = opener;
    return student.open ? [row, detailRow(student)] : [row];
  }

  function showStudents(limit) {
    for (const student of matching.slice(shown, limit)) roll.append(...studentRows(student));
    shown = Math.min(limit, matching.length);
    const left = matching.length - shown;
    find("#more").hidden = !left;
    find("#more").textContent = left > STUDENTS_AT_ONCE
      ? `Show ${STUDENTS_AT_ONCE} more of the other ${numbers.format(left)}` : `Show the other ${left}`;
  }

  function refresh(limit = STUDENTS_AT_ONCE) {
    const words = folded(find("#search").value).split(/\s+/).filter(Boolean);
    const status = find("#status").value;
    const found = (student) => {
      student.searched ??= folded(`${student.id} ${student.name} ${student.sheet}`);
      return words.every((word) => student.searched.includes(word));
    };
    matching = data.students.filter((student) =>
      (!status || student.status === status || (status === "copy" && student.flagged))
      && (!words.length || found(student)));
    find("#matches").textContent =
      `${numbers.format(matching.length)} of ${numbers.format(data.students.length)}`;
    roll.replaceChildren();
    shown = 0;
    showStudents(limit);
  }

  function sortBy(heading) {
    const field = heading.dataset.sort;
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    find("#roll [aria-sort]")?.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    // No score is not a low score: it goes last, whichever way the column runs.
    data.students.sort(({ [field]: a }, { [field]: b }) => {
      if (a === null || b === null) return (a === null) - (b === null);
      return sign * (typeof a === "number" ? a - b : collator.compare(a, b));
    });
    refresh();
  }

  function goTo(student) {
    student.open = true;
    find("#status").value = "";
    const isNear = data.students.indexOf(student) < STUDENTS_AT_ONCE;
    find("#search").value = isNear ? "" : `${student.id} ${student.sheet}`;
    refresh();
    student.opener.focus();
    student.opener.scrollIntoView();
  }

  function noticeRow(notice) {
    const student = students.get(notice.student_id);
    const subject = make("td", "subject");
    if (student) {
      const link = make("button", "link", isolated(student.name || student.id));
      link.addEventListener("click", () => goTo(student));
      subject.append(link);
    }
    if (notice.student_id && student?.name !== "") subject.append(make("small", "", isolated(notice.student_id)));
    const message = make("td", "", notice.message);
    if (student && notice.affects_score) message.append(" ", make("span", "tag attention", "score may be wrong"));
    if (notice.file) (notice.student_id ? message : subject).append(make("small", "", isolated(notice.file)));
    return make("tr", "", subject, message);
  }

  function noticeGroup(kind, notices) {
    const title = KIND_TITLES.get(kind) ?? kind.charAt(0).toUpperCase() + kind.slice(1).replaceAll("-", " ");
    const body = make("tbody", "");
    const more = make("button", "more", `Show all ${numbers.format(notices.length)}`);
    const show = (limit) => {
      for (const notice of notices.slice(body.rows.length, limit)) body.append(noticeRow(notice));
      more.hidden = limit >= notices.length;
    };
    more.addEventListener("click", () => {
      show(Infinity);
      body.rows[NOTICES_AT_ONCE].querySelector("button")?.focus();
    });
    show(NOTICES_AT_ONCE);
    noticeLists.push(show);
    const group = make("details", "",
      make("summary", "", `${title} `, make("span", "tag", numbers.format(notices.length))),
      kind === "copy" ? make("p", "muted", COPY_ADVICE) : "",
      make("table", "", body),
      more);
    group.open = urgency(notices) > 0;
    return group;
  }

  function urgency(notices) {
    return notices[0].kind === "copy" ? 2 : Number(notices.some((notice) => notice.affects_score));
  }

  let firstPart = 0;
  for (const student of data.students) {
    Object.assign(student, { firstPart, notices: [], flagged: false, open: false });
    firstPart += student.parts;
  }
  const kinds = new Map();
  for (const notice of data.notices) {
    if (!kinds.has(notice.kind)) kinds.set(notice.kind, []);
    kinds.get(notice.kind).push(notice);
    const student = students.get(notice.student_id);
    student?.notices.push(notice);
    if (student && notice.kind === "copy") student.flagged = true;
  }
  for (const [kind, notices] of [...kinds].sort(([, a], [, b]) => urgency(b) - urgency(a))) {
    find("#attention").append(noticeGroup(kind, notices));
  }

  for (const heading of document.querySelectorAll("[data-sort]")) {
    heading.addEventListener("click", () => sortBy(heading));
  }
  find("#search").addEventListener("input", () => refresh());
  find("#status").addEventListener("change", () => refresh());
  find("#more").addEventListener("click", () => {
    const next = matching[shown];
    showStudents(shown + STUDENTS_AT_ONCE);
    next.opener.focus();
  });
  addEventListener("beforeprint", () => {
    showStudents(Infinity);
    for (const show of noticeLists) show(Infinity);
    for (const group of document.querySelectorAll("details")) group.open = true;
  });
  refresh();
})();
