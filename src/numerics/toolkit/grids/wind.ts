/** The wind of the double-glazing problem at a point of the unit square. It turns clockwise, and runs along the walls. */
export function recirculatingWind(x: number, y: number): readonly [number, number] {
  const [X, Y] = [2 * x - 1, 2 * y - 1];
  return [2 * Y * (1 - X * X), -2 * X * (1 - Y * Y)];
}
