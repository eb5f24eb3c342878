// The small behaviours that HTML and HTMX do not give. Each is switched on by a data attribute.

const dialog = document.getElementById("dialog");
const failure = document.getElementById("request-failed");

document.addEventListener("htmx:afterSwap", (event) => {
  if (event.target.id === "dialog-body" && !dialog.open) dialog.showModal();
});

document.addEventListener("htmx:afterRequest", (event) => {
  if (event.detail.successful) failure.hidden = true;
});
for (const name of ["htmx:responseError", "htmx:sendError"]) {
  document.addEventListener(name, () => (failure.hidden = false));
}

document.addEventListener("htmx:load", (event) => {
  for (const box of event.target.parentElement.querySelectorAll("[data-scroll-to-end]")) {
    box.scrollLeft = box.scrollWidth;
    box.removeAttribute("data-scroll-to-end");
  }
  for (const current of event.target.querySelectorAll("[data-reveal-current] [aria-current]")) {
    const list = current.parentElement;
    list.scrollLeft = current.offsetLeft + (current.offsetWidth - list.clientWidth) / 2;
    list.scrollTop = current.offsetTop + (current.offsetHeight - list.clientHeight) / 2;
  }
});

document.addEventListener("click", (event) => {
  const target = event.target;
  if (target === dialog) dialog.close();
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (!menu.contains(target)) menu.open = false;
  }
  if (target.dataset.confirm && !window.confirm(target.dataset.confirm)) event.preventDefault();
  if ("copy" in target.dataset) {
    const field = target.previousElementSibling;
    field.select();
    navigator.clipboard?.writeText(field.value).then(() => (target.textContent = target.dataset.copied));
  }
});

// A hundred columns with two hundred options each would make the page slow, so a list is filled on use.
for (const name of ["focusin", "pointerdown"]) {
  document.addEventListener(name, ({ target }) => {
    if (!target.dataset?.options) return;
    const chosen = target.value;
    target.replaceChildren(document.getElementById(target.dataset.options).content.cloneNode(true));
    target.value = chosen;
    delete target.dataset.options;
  });
}

document.addEventListener("keydown", (event) => {
  if (event.key !== "Escape") return;
  for (const menu of document.querySelectorAll("details.menu[open]")) menu.open = false;
});

// A large file takes a while to send, and a second click would send it again.
document.addEventListener("submit", (event) => {
  if (!("once" in event.target.dataset)) return;
  if (event.target.ariaBusy) event.preventDefault();
  event.target.ariaBusy = "true";
});
window.addEventListener("pageshow", () => {
  for (const form of document.querySelectorAll("[data-once]")) form.ariaBusy = null;
});

// A company that is ticked among the search results joins the chosen ones, and so outlives the search.
document.addEventListener("change", ({ target }) => {
  const chips = target.closest(".offered")?.parentElement.querySelector(".chips");
  if (!chips) return;
  chips.querySelector(`[value="${target.value}"]`)?.parentElement.remove();
  chips.append(target.parentElement);
  chips.nextElementSibling.value = "";
  chips.parentElement.querySelector(".offered").replaceChildren();
  target.focus();
});
document.addEventListener("htmx:afterSwap", ({ target }) => {
  if (!target.matches(".offered")) return;
  for (const { value } of target.parentElement.querySelectorAll(".chips :checked")) {
    target.querySelector(`[value="${value}"]`)?.parentElement.remove();
  }
});

document.addEventListener("change", ({ target }) => {
  if (!target.dataset.ticksAll) return;
  for (const box of document.getElementsByName(target.dataset.ticksAll)) box.checked = target.checked;
});
