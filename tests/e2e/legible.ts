/** Runs in the page, once Plotly has drawn: the words of the panels that are clipped, or that cover other words. */
export function illegibleWords() {
  const faults = [];
  for (const panel of document.querySelectorAll(".panel")) {
    const say = (fault) => faults.push(`${panel.ariaLabel}: ${fault}`);
    const edge = panel.querySelector(".plot")?.getBoundingClientRect();
    const words = [...panel.querySelectorAll(".plot text")]
      .filter((text) => text.textContent)
      .map((text) => {
        // A box of type has room above and below its letters.
        const { left, right, top, bottom, width, height } = text.getBoundingClientRect();
        const lead = 0.3 * parseFloat(getComputedStyle(text).fontSize);
        const isUpright = text.closest(".annotation-text-g")?.getAttribute("transform")?.includes("(-90");
        const [dx, dy] = isUpright ? [Math.min(lead, width / 2), 1] : [1, Math.min(lead, height / 2)];
        return { text: text.textContent, left: left + dx, right: right - dx, top: top + dy, bottom: bottom - dy };
      });
    words.forEach((one, i) => {
      if (one.left < edge.left || one.right > edge.right || one.top < edge.top || one.bottom > edge.bottom)
        say(`“${one.text}” is clipped`);
      for (const other of words.slice(i + 1))
        if (one.left < other.right && other.left < one.right && one.top < other.bottom && other.top < one.bottom)
          say(`“${one.text}” covers “${other.text}”`);
    });
    for (const part of panel.querySelectorAll(".caption, .tabs label"))
      if (part.scrollHeight > part.clientHeight + 3 || part.scrollWidth > part.clientWidth + 1)
        say(`“${part.textContent}” does not fit`);
  }
  return faults;
}
