const INERT = /<!--[^]*?(?:-->|$)|<(script|style|template|textarea|noscript)\b[^]*?(?:<\/\1|$)/;
const START_TAG = /<[a-z][^\s/>]*(?<attributes>(?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*)(?<end>>?)/;
const TOKEN = new RegExp(`${INERT.source}|${START_TAG.source}`, 'gi');
const ATTRIBUTE = /([^\s/=]+)(?:\s*=\s*(?:"[^"]*"|'[^']*'|\S*))?/g;

/** How many elements of the markup have `data-yes` alone, `data-no` alone, and both. */
export function countAnswers(markup: string): Record<'yes' | 'no' | 'both', number> {
  const counts = { yes: 0, no: 0, both: 0 };
  for (const { groups } of markup.matchAll(TOKEN)) {
    if (!groups?.attributes || !groups.end) continue;
    const names = [...groups.attributes.toLowerCase().matchAll(ATTRIBUTE)].map(([, name]) => name);
    const [isYes, isNo] = [names.includes('data-yes'), names.includes('data-no')];
    if (isYes && isNo) counts.both++;
    else if (isYes) counts.yes++;
    else if (isNo) counts.no++;
  }
  return counts;
}
