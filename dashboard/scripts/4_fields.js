// A field outside a form shows and edits one input of the address. A form shows stored values, and asks to change them.
const FIELDS = "input[name], select[name], textarea[name]";
const MOST_FILE_BYTES = 500_000;

function readField(field) {
  const parts = [...field.getRootNode().querySelectorAll(`[name="${field.name}"]`)];
  if (field.type === "checkbox") return parts.flatMap((part) => (part.checked ? [part.value] : [])).join(",");
  // A list, such as the spans, has a field for each part.
  return parts.map((part) => (part.dataset.before ?? "") + part.value).join("");
}

function showDrawn(field) {
  if (field.type === "checkbox") field.checked = field.defaultChecked;
  else if (field.value !== field.dataset.value) field.value = field.dataset.value;
  field.shown = field.dataset.value;
}

// A redraw for an earlier address must not take back what was typed since.
function refreshViews() {
  const address = addressOf();
  for (const root of tab.views) {
    if (!root.isConnected) tab.views.delete(root);
    root.inert = root.drawn.page !== pageOf();
    for (const group of root.querySelectorAll("fieldset[data-for]")) {
      group.disabled = !same(root.drawn.address, address, group.dataset.for.split(" "));
    }
    for (const field of root.querySelectorAll(FIELDS)) {
      const isCurrent = field.form ? !field.isTyped : field !== tab.typing && same(root.drawn.address, address, [field.name]);
      if (isCurrent) showDrawn(field);
    }
    for (const button of root.querySelectorAll("[role=radio]")) {
      const isCurrent = same(root.drawn.address, address, [button.name]);
      button.ariaChecked = isCurrent ? "chosen" in button.dataset : address[button.name] === button.value;
    }
  }
}

// Every keystroke is in the address at once. All those in one visit to a field are one step of the history.
function onInput({ target: field }) {
  if (!field.matches(FIELDS)) return;
  if (field.form) field.isTyped = true;
  else writeAddress({ ...addressOf(), [field.name]: readField(field) }, { step: tab.typing !== field });
  tab.typing = field;
}

function onFieldLeft({ target: field }) {
  if (field !== tab.typing) return;
  tab.typing = null;
  if (field.form) submit(field.form);
  else redraw();
}

// A tap on a touch screen, a reload and Back all go on without the field being left.
function leaveField() {
  if (tab.typing) onFieldLeft({ target: tab.typing });
}

function onKey(event) {
  const field = event.target;
  const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
  if (event.key === "Enter" && (field.matches("input") || event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    onFieldLeft(event);
  } else if (direction && field.dataset.step) {
    event.preventDefault();
    step(field, direction);
  } else if (event.key === "Escape") closeMenus([]);
}

// Only a plain number is stepped: reading any other is the server's job.
function step(field, direction) {
  if (!/^\d*([.,]\d{1,2})?$/.test(field.value.trim())) return;
  const value = Number(field.value.replace(",", ".")) + direction * field.dataset.step;
  field.value = Number(Math.max(value, 0).toFixed(6));
  onInput({ target: field });
  onFieldLeft({ target: field });
}

function submit(form) {
  const fields = [...form.querySelectorAll(FIELDS)].filter((field) => field.isTyped);
  const by = (property) => Object.fromEntries(fields.map((field) => [field.name, field[property]]));
  request(form.dataset.action, { ...JSON.parse(form.dataset.args), typed: by("value"), shown: by("shown") }, form.dataset.key);
}

function fieldsOfForm(key) {
  return [...tab.views].flatMap((root) => [...root.querySelectorAll(FIELDS)]).filter((field) => field.form?.dataset.key === key);
}

// What was refused stays in its field, to be put right.
function formAnswered({ form, args: { typed } }, isSaved) {
  if (isSaved) for (const waiting of memory.requests) if (waiting.form === form) Object.assign(waiting.args.shown, typed);
  for (const field of fieldsOfForm(form).filter(({ name }) => name in typed)) {
    field.setCustomValidity(isSaved ? "" : "Not saved");
    if (isSaved) Object.assign(field, { shown: typed[field.name], isTyped: field.value !== typed[field.name] });
  }
}

function discardTyped(form) {
  for (const field of fieldsOfForm(form)) Object.assign(field, { isTyped: false }).setCustomValidity("");
  refreshViews();
}

async function onChange(event) {
  const field = event.target;
  if (field.type !== "file") return onFieldLeft(event);
  const [file] = field.files;
  if (!file) return;
  // One byte too many is enough for the server to refuse it.
  const bytes = new Uint8Array(await file.slice(0, MOST_FILE_BYTES + 1).arrayBuffer());
  const content = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  field.value = "";
  closeMenus([]);
  request(field.dataset.upload, { ...JSON.parse(field.dataset.args), name: file.name, content });
}

function closeMenus(except) {
  for (const root of tab.views) for (const menu of root.querySelectorAll("details.menu[open]")) menu.open = except.includes(menu);
}
