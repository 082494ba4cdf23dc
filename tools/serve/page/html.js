// The text of HTML that a document holds as a value, as Stack Exchange posts and feeds do. The browser never
// parses it: tags are cut out of a string, and what is left is text.

const TAG = /<!--[^]*?-->|<\/?([a-z][a-z0-9]*)(?:\s[^<>]*)?\/?>/gi;
const BLOCK = /^(p|div|li|pre|blockquote|h[1-6]|tr|ul|ol|table|dd|dt|hr)$/;
const FAMILIAR_TAG = /<\/(p|div|li|pre|blockquote|h[1-6]|a|code|strong|em)>|<(p|li|pre|blockquote)>/i;

const ENTITIES = new Map(Object.entries({
  amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: '\u00a0', ndash: '–', mdash: '—', hellip: '…',
  lsquo: '‘', rsquo: '’', ldquo: '“', rdquo: '”', copy: '©', times: '×',
}));

function decoded(text) {
  return text.replace(/&(?:#(\d+)|#x([\da-f]+)|(\w+));/gi, (whole, decimal, hexadecimal, name) => {
    if (name) return ENTITIES.get(name) || whole;
    const code = decimal ? Number(decimal) : Number.parseInt(hexadecimal, 16);
    return code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

export const isHtml = text => /^\s*<[a-z]/i.test(text) && FAMILIAR_TAG.test(text);

/** Gives {name, text} for each block. The name is `p`, `li`, `pre`, `blockquote` or a heading's. */
export function blocksOfHtml(html) {
  const blocks = [{name: 'p', text: ''}];
  let at = 0;
  for (const tag of html.matchAll(TAG)) {
    const last = blocks[blocks.length - 1];
    const name = (tag[1] || '').toLowerCase();
    last.text += html.slice(at, tag.index) + (/^(br|td|th)$/.test(name) ? '\n' : '');
    at = tag.index + tag[0].length;
    // A paragraph at the start of an item or a quotation is that item or quotation.
    if (!BLOCK.test(name) || (name === 'p' && !last.text.trim())) continue;
    blocks.push({name: tag[0][1] !== '/' && /^(li|pre|blockquote|h\d)$/.test(name) ? name : 'p', text: ''});
  }
  blocks[blocks.length - 1].text += html.slice(at);
  return blocks.filter(block => block.text.trim()).map(block => ({...block, text: decoded(block.text)}));
}

/** The parts of an excerpt, which may begin and end anywhere, without the tags that run through them. */
export function withoutTags(parts) {
  const text = parts.join('\0');
  if (!FAMILIAR_TAG.test(text)) return parts;
  const edgesIn = tag => tag.replace(/[^\0]/g, '');
  return decoded(text.replace(/^[^<>]*"[^<>]*>|^\/?[a-z]+\d?>|<\/?[a-z][^<>]*$/g, edgesIn)
    .replace(TAG, (tag, name) => edgesIn(tag) + (BLOCK.test(name) ? ' ' : ''))).split('\0');
}
