"use strict";

const cases = [...document.querySelectorAll(".case")];
let current = -1;

function slide(section, percent) {
  const slider = section.querySelector("input");
  if (!slider) return;
  slider.value = percent;
  section.style.setProperty("--split", slider.value + "%");
  const captions = { 0: "Showing actual", 100: "Showing expected" };
  section.querySelector(".blend figcaption").textContent = captions[slider.value] ?? "Expected | actual";
}

const splitOf = (section) => Number(section.querySelector("input")?.value);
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
    <div class="controls"><input type="range" aria-label="Split between expected and actual">
    <button>Flip</button><button aria-label="Zoom out">−</button><button aria-label="Zoom in">+</button></div></figure>`);
  const over = actual.cloneNode();
  over.classList.add("over");
  section.querySelector(".stack").append(expected.cloneNode(), over);
  section.querySelector("input").oninput = (event) => slide(section, event.target.value);
  const [flipButton, outButton, inButton] = section.querySelectorAll("button");
  flipButton.onclick = () => flip(section);
  outButton.onclick = () => zoom(section, zoomOf(section) / 2);
  inButton.onclick = () => zoom(section, zoomOf(section) * 2);
}

cases.forEach((section, index) => {
  addBlend(section);
  section.addEventListener("focusin", () => (current = index));
  const views = section.querySelectorAll(".view");
  for (const view of views) {
    view.onscroll = () => views.forEach((other) => other.scrollTo(view.scrollLeft, view.scrollTop));
  }
});

function step(by) {
  const section = cases[Math.min(Math.max(current + by, 0), cases.length - 1)];
  section.focus({ preventScroll: true });
  current = cases.indexOf(section);
  section.scrollIntoView({ block: "center" });
}

const actions = {
  j: () => step(1),
  k: () => step(-1),
  f: flip,
  ArrowLeft: (section) => slide(section, splitOf(section) - 5),
  ArrowRight: (section) => slide(section, splitOf(section) + 5),
  "+": (section) => zoom(section, zoomOf(section) * 2),
  "=": (section) => zoom(section, zoomOf(section) * 2),
  "-": (section) => zoom(section, zoomOf(section) / 2),
  0: (section) => zoom(section, 1),
};

document.addEventListener("keydown", (event) => {
  const pansAView = event.key.startsWith("Arrow") && event.target.matches(".view");
  if (!actions[event.key] || cases.length === 0 || pansAView || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  actions[event.key](cases[Math.max(current, 0)]);
});
