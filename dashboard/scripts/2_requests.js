// Requests go to the server one at a time, each with the address of the moment at which it was made.
const NOTICE_SECONDS = 8;
const MOST_NOTICES = 5;

function request(action, args = {}, form = null) {
  const made = { action, args, form, page: pageOf(), address: addressOf() };
  const isRepeated = memory.requests.length && JSON.stringify({ ...memory.requests.at(-1), id: undefined }) === JSON.stringify(made);
  if (isRepeated) return;
  memory.requests.push({ ...made, id: crypto.getRandomValues(new Uint32Array(3)).join("-") });
  saveMemory();
  redraw();
  if (memory.requests.length === 1) sendNext();
}

function sendNext() {
  tab.send?.(memory.requests[0] ? { ...memory.requests[0], sent: Date.now() } : null);
}

// The server calls this at the end of every redraw. It acts on a request once, however often that is sent.
function onAnswer(reply) {
  const answered = memory.requests[0];
  if (answered && answered.id === reply?.id) {
    memory.requests.shift();
    changeAddresses(answered, reply.address);
    if (answered.form) formAnswered(answered, !reply.refused);
    if (reply.file) saveFile(reply.file);
    addNotice(answered, reply);
    redraw();
  }
  if (answered || reply) sendNext();
  showNotices();
}

// The reply's changes hold wherever the user has not changed the same inputs since.
function changeAddresses(answered, changes) {
  const holds = (page, address) => page === answered.page && same(address, answered.address, Object.keys(changes));
  for (const waiting of memory.requests) if (holds(waiting.page, waiting.address)) Object.assign(waiting.address, changes);
  if (holds(pageOf(), addressOf())) writeAddress({ ...addressOf(), ...changes }, { step: false });
  if (changes.was) memory.was[elementOf(answered.address)] = changes.was;
}

function saveFile({ name, content }) {
  const bytes = Uint8Array.from(atob(content), (character) => character.charCodeAt(0));
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function addNotice({ action, form }, { id, notice, refused, offer, lasting }) {
  const topic = form ?? action;
  const kept = memory.notices.filter((old) => !old.until && !(old.refused && old.topic === topic));
  const until = refused || lasting ? null : Date.now() + 1000 * NOTICE_SECONDS;
  const added = notice ? [{ id, topic, form, notice, refused, offer, until }] : [];
  memory.notices = [...kept, ...added].slice(-MOST_NOTICES);
  saveMemory();
  setTimeout(showNotices, 1000 * NOTICE_SECONDS);
}

function showNotices() {
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const box = (tab.notices ??= document.body.appendChild(make("div", { className: "notices" })));
  const current = memory.notices.filter(({ until }) => !until || until > Date.now());
  for (const shown of [...box.children]) if (!current.some(({ id }) => id === shown.id)) shown.remove();
  for (const { id, form, notice, refused, offer } of current.filter(({ id }) => !document.getElementById(id))) {
    const closing = (then) => (event) => {
      if (event.detail > 1) return;
      memory.notices = memory.notices.filter((other) => other.id !== id);
      saveMemory();
      // Closing a conflict takes the other side's value. A value that only lacks something stays, marked, to be put right.
      if (form && offer) discardTyped(form);
      then?.();
      showNotices();
    };
    const shown = box.appendChild(make("div", { id, role: refused ? "alert" : "status" }));
    shown.append(make("span", { textContent: notice }));
    if (offer) shown.append(make("button", { textContent: offer.label, onclick: closing(() => request(offer.action, offer.args)) }));
    shown.append(make("button", { textContent: "×", ariaLabel: "Dismiss", onclick: closing() }));
  }
}
