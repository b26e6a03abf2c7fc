// Short texts for lists and their counts.
const MAX_LINE = 300;

/** Writes a count such as `1,200 of 5,000 files`. It avoids `toLocaleString`, whose first call is slow. */
export const partOf = (part: number, all: string): string =>
  `${String(part).replace(/\B(?=(\d{3})+$)/g, ',')} of ${all}`;

/** One line that stands for a text in a list. */
export const oneLine = (text: string): string =>
  text
    .slice(0, MAX_LINE)
    .trimEnd()
    .replace(/\s*\n\s*/g, ' ¶ ')
    .replaceAll('\t', ' ');
