import { column, dragBy, expect, experimentInAddress, openLab, panel, pick, slider, solved, test } from "./support.ts";

test("the edge of a filter moves by mouse and by keyboard, and a photo takes the card's place", async ({ page }) => {
  await openLab(page);
  await pick(page, "Equation", "Blurred picture");
  const [edge, pictures] = [slider(page, "Edge of the filter"), panel(page, "Restorations").getByRole("img")];
  const value = async () => Number(await edge.getAttribute("aria-valuenow"));
  await expect(pictures).toHaveAccessibleName(/Data b: error 0.285.* Polynomial filter, a = 0.3: error 0.165/);
  await dragBy(page, edge, 80);
  await expect.poll(value).toBeGreaterThan(0.5);
  await solved(page);
  await expect(column(page, "κ").nth(1)).toHaveText(/^0\.2/);
  const dragged = await value();
  await edge.press("ArrowLeft");
  await expect.poll(value).toBeLessThan(dragged);

  // A further picture is a further frame, which Plotly must draw without an error in the console.
  await expect(pictures).toHaveAttribute("data-settled", "true");
  await page.getByRole("button", { name: "+ Compare" }).click();
  await solved(page);
  await expect(pictures).toHaveAttribute("data-settled", "true");

  await page.evaluate(async () => {
    const canvas = new OffscreenCanvas(400, 300);
    Object.assign(canvas.getContext("2d"), { fillStyle: "red" }).fillRect(0, 0, 400, 150);
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([await canvas.convertToBlob()], "flag.png", { type: "image/png" }));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  });
  await expect(page.getByText("n = 11,844")).toBeVisible();
  await expect
    .poll(async () => (await experimentInAddress(page)).files?.["flag.csv"])
    .toMatch(/^76,76,[^]*,255,255\n$/);
});
