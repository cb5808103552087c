// Shows HTML that the server has escaped, and reports clicks on its values and choices.
export default function ({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".view");
  root.innerHTML = data.html;
  root.onclick = (event) => {
    const button = event.target.closest("[data-source], [data-pick]");
    if (button?.dataset.source) setTriggerValue("source", button.dataset.source);
    else if (button) {
      setTriggerValue("pick", button.dataset.pick);
      document.querySelector(".st-key-picked")?.scrollIntoView({ behavior: "smooth", block: "nearest" });
    }
  };
}
