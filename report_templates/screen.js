// Sorts, searches and filters the table of joints, and opens a joint's working under its row.
// The printed document is never changed: a working is shown as a copy. No text is ever read as markup.
"use strict";

const register = document.getElementById("register");
const table = register.querySelector(".joint-table");
const search = register.querySelector("input[type=search]");
const statusFilter = register.querySelector("select");
const headings = [...table.tHead.rows[0].cells];
const natural = new Intl.Collator(document.documentElement.lang, { numeric: true });

// Case, width, the kind of dash, and hiragana or katakana make no difference to a search.
function folded(text) {
  const toKatakana = (letter) => String.fromCharCode(letter.charCodeAt(0) + 0x60);
  return text.normalize("NFKC").toLowerCase().replace(/[\u3041-\u3096]/g, toKatakana).replace(/[\u2010-\u2015\u2212\u30fc]/g, "-");
}

const joints = [...table.tBodies].map((body) => {
  const cells = [...body.rows[0].cells];
  const link = body.querySelector("a");
  return {
    body,
    cells,
    link,
    anchor: link.getAttribute("href").slice(1),
    statuses: body.dataset.statuses.split(" "),
    text: folded(cells.map((cell) => cell.textContent).join(" ")),
  };
});
const jointAt = new Map(joints.map((joint) => [joint.anchor, joint]));
const jointOf = new Map(joints.map((joint) => [joint.body, joint]));

function filter() {
  const words = folded(search.value).split(/\s+/);
  for (const joint of joints) {
    const hasStatus = !statusFilter.value || joint.statuses.includes(statusFilter.value);
    joint.body.hidden = !(hasStatus && words.every((word) => joint.text.includes(word)));
  }
  const shown = joints.filter((joint) => !joint.body.hidden).length;
  register.querySelector(".shown").textContent = shown.toLocaleString("en");
  register.querySelector(".no-match").hidden = shown > 0;
}

// Numbers start with the worst. A joint that has no number comes last, either way.
function sortBy(heading) {
  const numeric = "numeric" in heading.dataset;
  const current = heading.getAttribute("aria-sort");
  const descending = current ? current === "ascending" : numeric;
  const sign = descending ? -1 : 1;
  function compare(first, second) {
    const [a, b] = [first, second].map((joint) => joint.cells[heading.cellIndex]);
    if (!numeric) return sign * natural.compare(a.textContent, b.textContent);
    if (!a.dataset.value || !b.dataset.value) return !a.dataset.value - !b.dataset.value;
    return sign * (Number(a.dataset.value) - Number(b.dataset.value));
  }
  for (const other of headings) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", descending ? "descending" : "ascending");
  table.append(...[...joints].sort(compare).map((joint) => joint.body));
}

function isOpen(joint) {
  return joint.body.rows.length > 1;
}

function setOpen(joint, open) {
  if (open === isOpen(joint)) return;
  joint.link.setAttribute("aria-expanded", open);
  if (!open) return joint.body.deleteRow(1);
  const copy = document.getElementById(joint.anchor).closest(".working").cloneNode(true);
  copy.querySelector("h2")?.remove(); // the row is its heading
  for (const element of [copy, ...copy.querySelectorAll("[id]")]) element.removeAttribute("id");
  const cell = joint.body.insertRow().insertCell();
  cell.colSpan = headings.length;
  cell.className = "opened";
  cell.append(copy);
}

// An address that was typed may leave characters such as / unencoded.
function linkedJoint() {
  const anchor = location.hash.slice(1);
  try {
    const typed = decodeURIComponent(anchor);
    return jointAt.get(anchor) ?? joints.find((joint) => decodeURIComponent(joint.anchor) === typed);
  } catch {
    return undefined; // a stray % in the address
  }
}

function reveal(joint) {
  if (!joint) return;
  if (joint.body.hidden) {
    search.value = statusFilter.value = "";
    filter();
  }
  setOpen(joint, true);
  joint.link.focus({ preventScroll: true });
  joint.body.scrollIntoView();
}

// The address follows the joint that was opened last, so that it can be copied as a link.
function toggle(joint) {
  setOpen(joint, !isOpen(joint));
  if (isOpen(joint)) history.replaceState(null, "", "#" + joint.anchor);
  else if (linkedJoint() === joint) history.replaceState(null, "", "#register");
}

function onClick(event) {
  if (event.ctrlKey || event.metaKey || event.shiftKey) return;
  const link = event.target.closest("a");
  const row = event.target.closest("tr");
  const joint = row && row.sectionRowIndex === 0 && jointOf.get(row.parentElement);
  if (joint && (link || getSelection().isCollapsed)) {
    event.preventDefault();
    toggle(joint);
  } else if (link && link.hash === location.hash && linkedJoint()) {
    event.preventDefault(); // the address stays the same, so there will be no hashchange
    reveal(linkedJoint());
  }
}

// For the page of `cvcheck open`, which frames this report and renews it.
function readersPlace() {
  const sorted = headings.find((heading) => heading.hasAttribute("aria-sort"));
  return {
    search: search.value,
    status: statusFilter.value,
    sorted: sorted && [sorted.cellIndex, sorted.getAttribute("aria-sort")],
    opened: joints.filter(isOpen).map((joint) => joint.anchor),
    scroll: [scrollX, scrollY],
  };
}

function returnTo(place) {
  search.value = place.search;
  statusFilter.value = place.status;
  if (statusFilter.selectedIndex < 0) statusFilter.value = ""; // no joint has that status now
  filter();
  const [column, order] = place.sorted ?? [];
  while (order && headings[column].getAttribute("aria-sort") !== order) sortBy(headings[column]);
  for (const anchor of place.opened) if (jointAt.has(anchor)) setOpen(jointAt.get(anchor), true);
  scrollTo(...place.scroll);
}

for (const heading of headings) {
  const button = document.createElement("button");
  button.append(...heading.childNodes);
  button.addEventListener("click", () => sortBy(heading));
  heading.append(button);
}
for (const joint of joints) joint.link.setAttribute("aria-expanded", false);
search.addEventListener("input", filter);
statusFilter.addEventListener("change", filter);
document.addEventListener("click", onClick);
addEventListener("hashchange", () => reveal(linkedJoint()));
addEventListener("load", () => reveal(linkedJoint()));
register.querySelector(".controls").hidden = false;
document.body.classList.add("scripted");
filter();
