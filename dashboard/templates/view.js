// Shows HTML that the server has escaped, and reports clicks on its values and choices.
export default function ({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".view");
  // What the visitor opened, closed or scrolled stays so when the view is drawn again.
  const toggled = (root.toggled ??= new Map());
  const scrolled = [...root.querySelectorAll(".clt-scroll")].map((box) => [box.scrollLeft, box.scrollTop]);
  root.innerHTML = data.html;
  for (const part of root.querySelectorAll("details[data-keep]")) part.open = toggled.get(part.dataset.keep) ?? part.open;
  root.querySelectorAll(".clt-scroll").forEach((box, index) => box.scrollTo(...(scrolled[index] ?? [0, 0])));
  reveal(root.querySelector(".clt-scroll [data-reveal]"));

  root.onclick = (event) => {
    const part = event.target.closest("details[data-keep] > summary")?.parentElement;
    if (part) toggled.set(part.dataset.keep, !part.open);
    const button = event.target.closest("[data-source], [data-pick]");
    if (button?.dataset.source) setTriggerValue("source", button.dataset.source);
    else if (button) {
      setTriggerValue("pick", button.dataset.pick);
      showPicked();
    }
  };
}

// Brings a newly chosen element into its scrolling box, and leaves the page where it is.
function reveal(element) {
  const box = element?.closest(".clt-scroll");
  const root = box?.closest(".view");
  if (!box || root.revealed === element.dataset.pick) return;
  root.revealed = element.dataset.pick;
  const [inner, outer] = [element.getBoundingClientRect(), box.getBoundingClientRect()];
  const bottom = Math.max(Math.min(outer.bottom, innerHeight), outer.top + 200);
  if (inner.top < outer.top + 30 || inner.bottom > bottom - 10) box.scrollTop += inner.top - (2 * outer.top + bottom) / 3;
  if (inner.left < outer.left || inner.right > outer.right) box.scrollLeft += inner.right - outer.right + 60;
}

function showPicked() {
  const picked = document.querySelector(".st-key-picked");
  if (!picked) return;
  picked.scrollTop = 0;
  const { top } = picked.getBoundingClientRect();
  if (top < 0 || top > innerHeight - 150) picked.scrollIntoView({ behavior: "smooth", block: "center" });
}
