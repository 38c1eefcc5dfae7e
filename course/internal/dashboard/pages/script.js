"use strict";
// Every form works without this. It adds keys, saves a comment without leaving the page, and finds a login again.
const one = (selector, root = document) => root?.querySelector(selector);
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const current = () => one(".marks .current");
const scoreOf = (item) => one("[name^='score.']", item);
let lastLine = null; // that was commented on
const lineButtons = () => all(".listing li > button");

function makeCurrent(item) {
  current()?.classList.remove("current");
  item.classList.add("current");
}

function deduct(item) {
  const left = all(".deductions :checked", item).reduce((points, box) => points - box.dataset.points, +item.dataset.points);
  scoreOf(item).value = Math.max(0, Math.round(left * 100) / 100);
}

function openCommenter(button) {
  const commenter = one(".commenter", button.closest(".listing"));
  button.parentElement.append(commenter);
  commenter.open = true;
  one("[name=line]", commenter).value = button.value;
  one("textarea", commenter).focus();
}

function closeCommenter(commenter) {
  commenter.open = false;
  commenter.closest(".listing").append(commenter);
}

// Only the file's lines are replaced, so a mark or a comment that is half typed stays.
async function sendInPlace(form) {
  const listing = form.closest(".listing");
  const line = one("button", form.closest("li"))?.value;
  let reason = "the server cannot be reached; try again";
  form.inert = true;
  try {
    const response = await fetch(form.action, { method: "POST", body: new URLSearchParams(new FormData(form)) });
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const fresh = page.getElementById(listing.id);
    if (response.ok) {
      form.reset();
      one(".refusal", form)?.remove();
      if (!fresh) return location.reload();
      const commenter = one(".commenter", listing);
      closeCommenter(commenter);
      commenter.open = one("textarea", commenter).value !== "";
      one("ol", listing).replaceWith(one("ol", fresh));
      lastLine = one(`li > button[value="${line}"]`, listing);
      return;
    }
    const refusal = one(".refusal, .lost", page);
    const key = one("[name=key]", fresh);
    if (key) form.elements.key.value = key.value;
    if (refusal) reason = refusal.childNodes[1].textContent;
    if (response.status === 401) reason = "your login has ended; log in again in another tab, and then send this again";
  } catch {
    // The reason stands.
  } finally {
    form.inert = false;
  }
  one(".refusal", form)?.remove();
  form.prepend(Object.assign(document.createElement("p"), { className: "note fail refusal", role: "alert", textContent: "Not saved: " + reason }));
  one("textarea", form)?.focus();
}

const keys = {
  f: () => one(".full", current())?.click(),
  s: () => { scoreOf(current())?.focus(); scoreOf(current())?.select(); },
  c: () => one("textarea", current())?.focus(),
  h: () => one("[name^='confirmed.']", current())?.click(),
  i() {
    const items = all(".marks fieldset");
    if (items.length) makeCurrent(items[(items.indexOf(current()) + 1) % items.length]);
    current()?.scrollIntoView({ block: "nearest" });
  },
  d() {
    const shown = !one(".changes:checked");
    for (const box of all(".changes")) box.checked = shown;
  },
  l() {
    const inSight = lineButtons().filter((button) => button.getBoundingClientRect().top >= 0);
    (inSight.includes(lastLine) && lastLine.getBoundingClientRect().top < innerHeight ? lastLine : inSight[0])?.focus();
  },
  Enter: () => one(".marks button.main").click(),
};
for (let n = 1; n <= 9; n++) keys[n] = () => current() && all(".deductions input", current())[n - 1]?.click();

addEventListener("keydown", (event) => {
  const { key, target } = event;
  const step = target.matches(".listing li > button") && { ArrowDown: 1, ArrowUp: -1 }[key];
  let act;
  if (event.isComposing) return;
  if (key === "Escape") return target.blur();
  if (step) {
    act = () => lineButtons()[lineButtons().indexOf(target) + step]?.focus();
  } else if (key === "Enter" && (event.ctrlKey || event.metaKey) && target.form) {
    act = () => one("button.main", target.form)?.click();
  } else if (event.ctrlKey || event.metaKey || event.altKey || target.matches("textarea, select, input:not([type=checkbox])")) {
    return;
  } else if (key === "Enter" && (!current() || target.matches("a, summary, button:not(.full)"))) {
    return;
  } else if (event.repeat) {
    act = key === "Enter" && (() => {}); // held down, it would run through the class
  } else {
    const control = all("[data-key]").find((element) => element.dataset.key === key);
    act = control ? () => press(control) : one(".desk") && keys[key];
  }
  if (act) {
    event.preventDefault();
    act();
  }
});

function press(control) {
  control.click();
  (control.matches("input") ? control : control.matches("summary") && one("input:not([type=hidden])", control.parentElement))?.focus?.();
}

addEventListener("click", ({ target }) => {
  const item = target.closest(".marks fieldset");
  if (item) makeCurrent(item);
  if (target.closest(".full")) for (const box of all(".deductions input", item)) box.checked = false;
  if (target.closest(".full") || target.matches(".deductions input")) deduct(item);
  if (target.matches(".listing li > button")) openCommenter(target);
  if (target.matches(".commenter [type=reset]")) closeCommenter(target.closest(".commenter"));
});

addEventListener("focusin", ({ target }) => target.closest?.(".marks fieldset") && makeCurrent(target.closest("fieldset")));

let leavingBy = null;
addEventListener("submit", (event) => {
  if (event.target.closest(".listing")) {
    event.preventDefault();
    sendInPlace(event.target);
  } else {
    leavingBy = event.target;
  }
});

// What was typed and not saved is worth a question. So is a form that has come back refused.
addEventListener("beforeunload", (event) => {
  const typed = (field) => (field.type === "checkbox" ? field.checked !== field.defaultChecked : field.value !== field.defaultValue);
  const unsaved = (form) => one(".refusal", form) || all("textarea, input:not([type=hidden], [name=line])", form).some(typed);
  if (all("form[method=post]").some((form) => form !== leavingBy && unsaved(form))) event.preventDefault();
  leavingBy = null;
});

one(".refusal")?.focus();

// A login holds only in its own folder, so the login page leads a bookmark or a colleague's link there.
const [, home, folder, page] = location.pathname.match(/^(.*?\/)(my-[0-9a-f]{32}\/)?([^/]*)$/);
const loginKey = "lockstep login " + home;
const ownFolder = localStorage.getItem(loginKey);
if (one(".site form") && folder) {
  localStorage.setItem(loginKey, folder);
} else if (one(".login") && ownFolder === folder) {
  localStorage.removeItem(loginKey);
} else if (one(".login") && ownFolder && !one(".login .note")) {
  location.replace(home + ownFolder + page + location.search + location.hash);
}
