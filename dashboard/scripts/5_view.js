// Shows HTML that the server has escaped. The one view without any carries the requests and their replies.
export default function ({ data: [data], parentElement, setStateValue, setTriggerValue }) {
  if (!tab.isListening) watchPointer();
  joinTab(data);
  if (data.html === undefined) {
    tab.send = (waiting) => setStateValue("request", waiting);
    onAnswer(data.reply);
    if (!data.reply) redrawUnless(data.page);
  } else {
    const root = parentElement.querySelector(".view");
    Object.assign(root, { latest: data, oninput: onInput, onchange: onChange, onkeydown: onKey, onsubmit: () => false });
    if (!tab.isPressed || !root.drawn) draw(root);
    root.onclick = (event) => onClick(event, data.picks, setTriggerValue);
    if (!tab.views.has(root)) root.addEventListener("focusout", onFieldLeft);
    tab.views.add(root);
    reveal(root.querySelector(".clt-scroll [data-reveal]"));
  }
  refreshViews();
}

// Pressing a button leaves a field, which redraws the page. Nothing may move from under the pointer until it is up.
function watchPointer() {
  const release = () => {
    tab.isPressed = false;
    for (const root of tab.views) if (root.drawn !== root.latest) draw(root);
    refreshViews();
  };
  const press = (event) => (tab.isPressed = !event.button && event.composedPath().some((node) => node.matches?.("button, a")));
  addEventListener("pointerdown", press, true);
  for (const type of ["pointerup", "pointercancel", "blur"]) addEventListener(type, () => setTimeout(release));
  addEventListener("click", (event) => closeMenus(event.composedPath()), true);
}

// A closed group of fields is left empty, so that it costs the browser nothing.
function draw(root) {
  root.drawn = root.latest;
  const wanted = Object.assign(document.createElement("template"), { innerHTML: root.drawn.html }).content;
  for (const group of wanted.querySelectorAll("details[data-lazy]:not([open])")) {
    if (!root.querySelector(`details[data-key="${group.dataset.key}"][open]`)) group.lastElementChild.remove();
  }
  morph(root, wanted);
}

function onClick(event, picks, setTriggerValue) {
  const opened = event.target.closest("summary")?.parentElement;
  if (opened) opened.wasToggled = true;
  if (opened?.matches("[data-lazy]")) {
    event.preventDefault();
    opened.open = !opened.open;
    draw(event.currentTarget);
    refreshViews();
  }
  const button = event.target.closest("button, [data-source], [data-pick]");
  const { source, pick, action, args, set, start, shared, direction } = button?.dataset ?? {};
  if (direction) return step(button.parentElement.querySelector("input"), Number(direction));
  // The second click of a double click lands on whatever has moved under the pointer.
  if (!button || event.detail > 1) return;
  leaveField();
  if (source) setTriggerValue("source", source);
  else if (action) {
    closeMenus([]);
    request(action, JSON.parse(args));
  } else if (start) switchTo(button.name, JSON.parse(start), JSON.parse(shared));
  else if (set) go({ ...addressOf(), ...JSON.parse(set) });
  else if (button.role === "radio") go({ ...addressOf(), [button.name]: button.value });
  else {
    const chosen = pick ?? button.closest("[data-pick]")?.dataset.pick;
    if (!chosen) return;
    if (picks) go({ ...addressOf(), [picks]: chosen });
    else setTriggerValue("pick", chosen);
    showPicked();
  }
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
