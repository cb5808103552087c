// What one browser tab holds: its address, which is the page's only state, and the requests that wait for the server.
// Each view loads these scripts anew, so what they share is kept on the window.
const tab = (window.cltbase ??= { views: new Set(), pages: [], asked: location.href, send: null, typing: null });

// It survives a reload: the addresses that were left, how each element was last opened or saved, the waiting requests
// and the notices.
const memory = (tab.memory ??= { left: {}, was: {}, requests: [], notices: [], ...JSON.parse(sessionStorage.cltbase ?? "{}") });

function saveMemory() {
  sessionStorage.cltbase = JSON.stringify(memory);
}

function addressOf(url = location) {
  return Object.fromEntries(new URLSearchParams(url.search));
}

function pageOf(url = location) {
  const name = url.pathname.split("/").filter(Boolean).pop();
  return tab.pages.includes(name) ? name : "";
}

function same(one, other, names) {
  return names.every((name) => (one[name] || "") === (other[name] || ""));
}

function only(address, wanted) {
  return Object.fromEntries(Object.entries(address).filter(([name]) => wanted(name)));
}

function writeAddress(address, { step = true, page = pageOf() } = {}) {
  const query = new URLSearchParams(only(address, (name) => address[name])).toString();
  const url = new URL(`./${page}${query && `?${query}`}`, location).href;
  if (url !== location.href) History.prototype[step ? "pushState" : "replaceState"].call(history, {}, "", url);
  rememberAddress();
}

// An element is being edited only from its Edit link until the page or the kind of element is left.
function withoutEditing(address) {
  return only(address, (name) => name !== "item" && name !== "was");
}

function rememberAddress() {
  memory.left[pageOf()] = withoutEditing(addressOf());
  memory.project = addressOf().project ?? memory.project;
  saveMemory();
}

// Streamlit draws the page of the address whenever the history moves.
function redraw() {
  if (tab.asked !== location.href) dispatchEvent(new PopStateEvent("popstate"));
}

// A run that was under way when the user left a page must neither move the address back nor be the last one drawn.
function keepPageFromStreamlit() {
  for (const change of ["pushState", "replaceState"]) {
    history[change] = (state, title, url) => {
      if (pageOf(new URL(url ?? location, location)) === pageOf()) History.prototype[change].call(history, state, title, url);
    };
  }
}

function redrawUnless(drawnPage) {
  if (drawnPage !== pageOf()) setTimeout(() => dispatchEvent(new PopStateEvent("popstate")));
}

function go(address, options) {
  leaveField();
  writeAddress(address, options);
  redraw();
}

// A link without inputs leads to the page as it was left, in the project that is open.
function follow(link) {
  const [page, address] = [pageOf(link), addressOf(link)];
  if (address.item) memory.was[elementOf(address)] = address.was;
  const project = tab.projectPages.includes(page) && { project: memory.project };
  go(link.search ? address : { ...memory.left[page], ...project }, { page });
}

// Each choice keeps inputs of its own, and starts from `start`. The inputs named in `shared` hold for all choices.
function switchTo(name, start, shared) {
  const address = addressOf();
  const place = (inputs) => `${pageOf()} ${name} ${inputs[name]}`;
  if (address[name] === start[name]) return;
  memory.left[place(address)] = withoutEditing(address);
  const own = only(memory.left[place(start)] ?? start, (input) => !shared.includes(input));
  go({ ...own, ...only(address, (input) => shared.includes(input)) });
}

function elementOf(address) {
  return `${address.project} ${address.item}`;
}

function onHistoryMove(event) {
  const address = addressOf();
  // Back changes the inputs of the element that is being edited, and not what was last saved of it.
  if (address.item && event.isTrusted) address.was = memory.was[elementOf(address)] ?? address.was;
  writeAddress(address, { step: false });
  tab.asked = location.href;
  leaveField();
  refreshViews();
}

function linkAt(event) {
  return event.composedPath().find((node) => node.matches?.("a[href]"));
}

// Streamlit draws its menu anew for each page. A link that goes from under a press gets no click, and is followed here.
function onRelease(event) {
  const { link, x, y } = tab.press ?? {};
  const hasStayed = Math.abs(event.clientX - x) + Math.abs(event.clientY - y) < 5;
  if (link && hasStayed && event.button === 0 && linkAt(event) !== link) onLinkClick(event, link);
}

function onLinkClick(event, link = linkAt(event)) {
  const isOurs = link?.origin === location.origin && !link.hasAttribute("download") && !link.hash;
  if (!isOurs || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (event.type === "click") event.stopPropagation();
  if (event.detail < 2) follow(link);
}

function joinTab({ page, pages, projectPages, starts }) {
  Object.assign(tab, { pages, projectPages });
  if (!tab.isListening) {
    tab.isListening = true;
    addEventListener("popstate", onHistoryMove, true);
    addEventListener("mousedown", (event) => (tab.press = { link: linkAt(event), x: event.clientX, y: event.clientY }), true);
    addEventListener("mouseup", onRelease, true);
    addEventListener("click", onLinkClick, true);
    addEventListener("pagehide", leaveField);
    keepPageFromStreamlit();
    writeAddress(addressOf(), { step: false });
    tab.asked = location.href;
  }
  // What the page has chosen where the address was silent goes into it, so that a reload shows the same.
  for (const [name, start] of Object.entries(page === pageOf() ? starts : {})) {
    if (!addressOf()[name]) writeAddress({ ...start, ...addressOf() }, { step: false });
  }
}
