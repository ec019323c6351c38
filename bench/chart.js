// Draws ratios against one peer as bars on a logarithmic scale, from the line where both are equally fast.
import { DocumentHelper, OutputFormat, xml } from 'dom4ts';

const [WIDTH, LEFT, RIGHT, TOP, BAR, GAP] = [760, 250, 40, 56, 11, 14];
const [LETTER, SWATCH] = [7.5, 36];
const COLOURS = ['#1f6fb2', '#e08a1e', '#3d9970', '#8e5ea2', '#777777'];

/** `series` has a name for each file, and a ratio for each of `labels`. */
export function drawChart(title, labels, series) {
  const powers = series.flatMap(({ ratios }) => ratios.map(Math.log2));
  const [low, high] = [Math.floor(Math.min(-1, ...powers)), Math.ceil(Math.max(1, ...powers))];
  const x = (ratio) => Math.round(LEFT + ((Math.log2(ratio) - low) / (high - low)) * (WIDTH - LEFT - RIGHT));
  const rowHeight = series.length * BAR + GAP;
  const bottom = TOP + labels.length * rowHeight;
  const colourOf = (n) => COLOURS[n % COLOURS.length];

  const grid = Array.from({ length: high - low + 1 }, (_, i) => 2 ** (low + i)).map((ratio) => [
    xml`<path d="M${x(ratio)} ${TOP - 6}V${bottom}" stroke="${ratio === 1 ? '#222' : '#ddd'}"/>`,
    xml`<text x="${x(ratio)}" y="${bottom + 16}" text-anchor="middle">${ratio}x</text>`,
  ]);
  const legend = series.map(({ name }, n) => {
    const left = series.slice(0, n).reduce((sum, each) => sum + Math.round(each.name.length * LETTER) + SWATCH, 16);
    return xml`<rect x="${left}" y="30" width="10" height="10" fill="${colourOf(n)}"/><text x="${left + 14}" y="40">${name}</text>`;
  });
  const rows = labels.map((label, row) => {
    const top = TOP + row * rowHeight;
    const bars = series.map(({ ratios }, n) => {
      const [from, to] = [x(1), x(ratios[row])].sort((a, b) => a - b);
      return xml`<rect x="${from}" y="${top + n * BAR}" width="${to - from || 1}" height="${BAR - 1}" fill="${colourOf(n)}"/>`;
    });
    return xml`<text x="16" y="${top + (rowHeight - GAP) / 2 + 4}">${label}</text>${bars}`;
  });

  const svg = xml`
    <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 28}" font-family="sans-serif" font-size="13" fill="#222">
      <rect width="100%" height="100%" fill="#fff"/>
      <text x="16" y="18" font-weight="bold">${title}</text>
      ${[legend, grid, rows]}
    </svg>`;
  return DocumentHelper.parseText(svg).getRootElement().asXML(OutputFormat.createPrettyPrint());
}
