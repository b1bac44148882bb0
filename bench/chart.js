const COLOURS = ['#0072b2', '#e69f00', '#999999'];
const [LEFT, BAR_SPAN, BAR, GROUP, TOP] = [80, 480, 16, 60, 56];

/** Grouped bars. Each row is a label and one value for each series. */
export function barChart(title, series, rows) {
  const scale = BAR_SPAN / Math.max(...rows.flatMap(([, ...values]) => values));
  const text = (x, y, content, more = '') => `<text x="${x.toFixed(0)}" y="${y}"${more}>${content}</text>`;
  const box = (x, y, width, colour) =>
    `<rect x="${x}" y="${y}" width="${width.toFixed(0)}" height="${BAR - 2}" fill="${colour}"/>`;
  const legend = series.flatMap((name, index) => [
    box(LEFT + index * 140, 28, 14, COLOURS[index]),
    text(LEFT + index * 140 + 20, 40, name)
  ]);
  const bars = rows.flatMap(([label, ...values], row) => [
    text(LEFT - 8, TOP + row * GROUP + BAR + 12, label, ' text-anchor="end"'),
    ...values.flatMap((value, index) => {
      const y = TOP + row * GROUP + index * BAR;
      return [
        box(LEFT, y, value * scale, COLOURS[index]),
        text(LEFT + value * scale + 6, y + 12, value.toFixed(0))
      ];
    })
  ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="620" height="${TOP + rows.length * GROUP}" font-family="sans-serif" font-size="13">`,
    '<rect width="100%" height="100%" fill="white"/>',
    text(LEFT, 18, title, ' font-weight="bold"'),
    ...legend,
    ...bars,
    '</svg>\n'
  ].join('\n');
}
