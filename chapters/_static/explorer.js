// The harvest explorer. The package computed every value; this only looks them up.
function startExplorers() {
  for (const explorer of document.getElementsByClassName("dogfish-explorer")) {
    if (explorer.started) continue;
    explorer.started = true;
    const table = JSON.parse(explorer.dataset.thousandths);
    const sliders = [...explorer.querySelectorAll("input[type=range]")];
    const output = (name) => explorer.querySelector(`output[name=${name}]`);
    const rate = (thousandths) => (thousandths / 1000).toFixed(3).replace("-", "−");

    const show = () => {
      for (const slider of sliders) {
        const value = slider.dataset.values.split(" ")[slider.value];
        output(slider.name).value = value;
        slider.setAttribute("aria-valuetext", value);
      }
      const [r, lower, upper, ...risks] = sliders.reduce((rows, s) => rows[s.value], table);
      const trend = r > 0 ? "the stock grows" : r < 0 ? "the stock declines" : "the stock is level";
      output("r").value = `${rate(r)} a year (95% of draws: ${rate(lower)} to ${rate(upper)}): ${trend}`;
      explorer.querySelectorAll("output[name=risk]").forEach((label, i) => {
        label.value = `${Math.round(risks[i] / 10)}%`;
        label.nextElementSibling.value = risks[i] / 1000;
      });
    };
    explorer.addEventListener("input", show);
    show();
  }
}

// In JupyterLab one appears only when its cell is run, so the page is watched.
document.addEventListener("DOMContentLoaded", () => {
  startExplorers();
  new MutationObserver(startExplorers).observe(document.body, { childList: true, subtree: true });
});
