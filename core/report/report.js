"use strict";

const entries = [...document.querySelectorAll("[data-status]")].map((element) => ({
  element,
  name: element.querySelector(".name").textContent.toLowerCase(),
}));
const [filter, statusChoice, command] = ["filter", "status", "command"].map((id) => document.getElementById(id));
// The failures that the filters leave.
let cases = [];
let current = null;

function slide(section, percent) {
  const slider = section.querySelector(".split");
  if (!slider) return;
  slider.value = percent;
  section.style.setProperty("--split", slider.value + "%");
  const captions = { 0: "Showing actual", 100: "Showing expected" };
  section.querySelector(".blend figcaption").textContent = captions[slider.value] ?? "Expected | actual";
}

const splitOf = (section) => Number(section.querySelector(".split")?.value);
const zoomOf = (section) => Number(section.style.getPropertyValue("--zoom") || 1);
const flip = (section) => slide(section, splitOf(section) === 100 ? 0 : 100);

// Keeps what is in the middle of the views there.
function zoom(section, wanted) {
  const view = section.querySelector(".view");
  if (!view) return;
  const x = (view.scrollLeft + view.clientWidth / 2) / view.scrollWidth;
  const y = (view.scrollTop + view.clientHeight / 2) / view.scrollHeight;
  const views = section.querySelectorAll(".view");
  const height = view.offsetHeight;
  section.style.setProperty("--zoom", Math.min(Math.max(wanted, 1), 64));
  for (const each of views) each.style.height = wanted > 1 ? height + "px" : "";
  for (const each of views) each.scrollTo(x * each.scrollWidth - each.clientWidth / 2, y * each.scrollHeight - each.clientHeight / 2);
}

function addBlend(section) {
  const [expected, actual] = [".expected", ".actual"].map((role) => section.querySelector(role));
  if (!expected || !actual) return;
  section.querySelector(".pictures").insertAdjacentHTML("beforeend", `
    <figure class="blend"><figcaption>Expected | actual</figcaption><div class="view"><div class="stack"></div></div>
    <div class="controls"><input type="range" class="split" aria-label="Split between expected and actual">
    <button>Flip</button><button aria-label="Zoom out">−</button><button aria-label="Zoom in">+</button></div></figure>`);
  const over = actual.cloneNode();
  over.classList.add("over");
  section.querySelector(".stack").append(expected.cloneNode(), over);
  section.querySelector(".split").oninput = (event) => slide(section, event.target.value);
  const [flipButton, outButton, inButton] = section.querySelectorAll("button");
  flipButton.onclick = () => flip(section);
  outButton.onclick = () => zoom(section, zoomOf(section) / 2);
  inButton.onclick = () => zoom(section, zoomOf(section) * 2);
}

// A failure gets its controls only when it comes near the screen, which keeps a thousand of them quick.
const unprepared = new Set(document.querySelectorAll(".case"));
const observer = new IntersectionObserver((seen) => seen.forEach((each) => each.isIntersecting && prepare(each.target)), { rootMargin: "100%" });
unprepared.forEach((section) => observer.observe(section));

function prepare(section) {
  if (!unprepared.delete(section)) return;
  observer.unobserve(section);
  addBlend(section);
  const views = section.querySelectorAll(".view");
  for (const view of views) {
    view.onscroll = () => views.forEach((other) => other.scrollTo(view.scrollLeft, view.scrollTop));
  }
}

function step(by) {
  current = cases[Math.min(Math.max(cases.indexOf(current) + by, 0), cases.length - 1)];
  prepare(current);
  current.focus({ preventScroll: true });
  current.scrollIntoView({ block: "center" });
}

function applyFilters() {
  const words = filter.value.toLowerCase().split(/\s+/);
  for (const { element, name } of entries) {
    element.hidden = !["", element.dataset.status].includes(statusChoice.value) || !words.every((word) => name.includes(word));
  }
  const shown = entries.map(({ element }) => element).filter((element) => !element.hidden);
  cases = shown.filter((element) => element.matches(".case"));
  document.getElementById("shown").textContent = `${shown.length} of ${entries.length} shown`;
}

function showCommand() {
  const words = [...document.querySelectorAll(".accept:checked")].map((box) => box.value);
  command.textContent = words.length === 0 ? "" : [command.dataset.start, ...words].join(" ");
  command.hidden = words.length === 0;
}

function choose(sections, isChosen) {
  for (const box of sections.flatMap((section) => section.querySelector(".accept") ?? [])) box.checked = isChosen ?? !box.checked;
  if (command) showCommand();
}

for (const status of new Set(entries.map(({ element }) => element.dataset.status))) statusChoice.add(new Option(status));
filter.oninput = statusChoice.oninput = statusChoice.onchange = applyFilters;
applyFilters();
document.addEventListener("focusin", (event) => (current = event.target.closest(".case") ?? current));
if (command) {
  document.addEventListener("change", showCommand);
  document.getElementById("all").onclick = () => choose(cases, true);
  document.getElementById("none").onclick = () => choose(entries.map(({ element }) => element), false);
  showCommand();
}

const actions = {
  j: () => step(1),
  k: () => step(-1),
  a: (section) => choose([section]),
  f: flip,
  ArrowLeft: (section) => slide(section, splitOf(section) - 5),
  ArrowRight: (section) => slide(section, splitOf(section) + 5),
  "+": (section) => zoom(section, zoomOf(section) * 2),
  "=": (section) => zoom(section, zoomOf(section) * 2),
  "-": (section) => zoom(section, zoomOf(section) / 2),
  0: (section) => zoom(section, 1),
};

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target === filter || event.target === statusChoice) {
    if (event.key === "Enter") event.target.blur();
    return;
  }
  if (event.key === "/") {
    event.preventDefault();
    filter.select();
    return;
  }
  const pansAView = event.key.startsWith("Arrow") && event.target.matches(".view");
  if (!actions[event.key] || cases.length === 0 || pansAView) return;
  event.preventDefault();
  const section = cases.includes(current) ? current : cases[0];
  prepare(section);
  actions[event.key](section);
});
