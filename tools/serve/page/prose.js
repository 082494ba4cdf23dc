// How XML reads as a document. There is no schema to ask, so an element's role follows from its name, where
// the common vocabularies agree on one, and otherwise from its shape.
//
// A node is a row of /api/content. An element also has `children`, and `end` if it ends in the same piece.
import {h} from './dom.js';
import {blocksOfHtml, isHtml} from './html.js';

const named = names => new Set(names.split(' '));

const HEADINGS = named('title head heading header h1 h2 h3 h4 h5 h6 article-title articletitle doctitle');
const NUMBERS = named('num label enum designator');
const SECTIONS = named('sec section subsection div chapter part act scene paragraph subparagraph clause');
const PARAGRAPHS = named('p para simpara ab chapeau continuation abstracttext officialtitle dd');
const CITATIONS = named('element-citation mixed-citation nlm-citation citation bibl referenceitem castitem');
const LISTS = named('list ul ol itemizedlist orderedlist simplelist castlist');
const ITEMS = named('item li list-item listitem castitem member');
const TABLES = named('table informaltable');
const ROWS = named('tr row');
const CELLS = named('td th cell entry');
const NOTES = named('note fn footnote sidenote');
const UNREAD = named('tex-math object-id colspec colgroup col');

/** Data about a document, which would push its text off the screen. */
const FOLDED = named('teiheader standoff meta metadata journal-meta article-categories author-notes ' +
  'permissions funding-group custom-meta-group pubmeddata toc');

/** The title in these names some other work. */
const REFERENCES = named('journal analytic monogr series seriesstmt');

function byName(table) {
  return new Map(Object.entries(table)
    .flatMap(([look, names]) => names.split(' ').map(name => [name, look])));
}

const INLINE_LOOKS = byName({
  em: 'i em emph emphasis italic hi var foreign stage', strong: 'b bold strong', sub: 'sub subscript',
  sup: 'sup superscript', code: 'code monospace tt literal command filename', 'span.small-caps': 'sc',
  'span.break': 'br lb break', 'span.formula': 'math',
});
const BLOCK_LOOKS = byName({
  'p.verse': 'l line verse-line', 'p.speaker': 'speaker', 'p.stage': 'stage', 'p.term': 'dt',
  pre: 'pre programlisting screen preformat highlight', 'div.stanza': 'lg verse-group sp speech',
  blockquote: 'blockquote disp-quote quotedcontent epigraph',
  'div.figure': 'fig figure table-wrap boxed-text',
});

const MOST_HEADING_CHARACTERS = 400;
const MOST_FIELD_CHARACTERS = 160;

export const isElement = node => node.kind === 'element';
const hasWords = node => node.kind === 'text' && /\S/.test(node.text);
const localName = node => node.name.replace(/.*:/, '').toLowerCase();
const madeElement = (name, text) => ({kind: 'element', name, end: {}, children: [{kind: 'text', text}]});
const holdsText = node => hasWords(node) || (isElement(node) && node.children.some(holdsText));

/** Maps and database dumps keep everything in attributes, which then read as children, the title first. */
function attributesAsChildren(node) {
  const rank = ([name, value]) => (HEADINGS.has(name.toLowerCase()) ? 0 : 1 + Number(!/ .* .* /.test(value)));
  return Object.entries(node.attributes || {}).sort((a, b) => rank(a) - rank(b))
    .map(([name, value]) => madeElement(name, value));
}

/** A number such as "(a)" goes into the first line of what it numbers. */
function runNumberIn(node) {
  const [number, next] = node.children.filter(child => isElement(child) && !UNREAD.has(child.local));
  if (!next || !NUMBERS.has(number.local) || number.length > 40 || node.isWorded) return;
  if (TABLES.has(next.local) || LISTS.has(next.local)) return;
  let line = next;
  while (!line.isWorded && line.hasBlocks && line.children.find(isElement))
    line = line.children.find(isElement);
  node.children.splice(node.children.indexOf(number), 1);
  line.children.unshift(Object.assign(number, {isNumber: true}));
  node.isNumbered = true;
  // Printers indent with wide spaces, and the style sheet does that here.
  for (const text of number.children.filter(hasWords)) text.text = text.text.trimStart();
}

function isBlock(node) {
  const {local} = node;
  return node.isNumbered || PARAGRAPHS.has(local) || LISTS.has(local) || TABLES.has(local) ||
    (BLOCK_LOOKS.has(local) && !INLINE_LOOKS.has(local));
}

/** Notes each element's shape, from the leaves up. */
function measure(node, showsAttributes) {
  node.local = localName(node);
  const [only] = node.children;
  if (node.children.length === 1 && hasWords(only) && isHtml(only.text) && !BLOCK_LOOKS.has(node.local))
    node.children = blocksOfHtml(only.text).map(block => madeElement(block.name, block.text));
  const attributes = showsAttributes ? attributesAsChildren(node) : [];
  node.children.unshift(...attributes);
  const elements = node.children.filter(isElement);
  for (const child of elements) measure(child, showsAttributes);
  node.isWorded = node.children.some(hasWords);
  node.length = node.children
    .reduce((sum, child) => sum + (hasWords(child) ? child.text.length : child.length || 0), 0);
  node.hasBlocks = attributes.length > 2 || elements.some(child => child.hasBlocks || isBlock(child));
  node.height = elements.reduce((most, child) => Math.max(most, child.height + 1), 0);
  runNumberIn(node);
}

const isShort = (node, most) => Boolean(node.end) && !node.hasBlocks && node.length <= most;

/** A law's `title` holds chapters, and a web page's `head` holds no text of its own. */
function isHeading(node, around) {
  return HEADINGS.has(node.local) && isShort(node, MOST_HEADING_CHARACTERS) && !node.isNumbered &&
    (node.isWorded || node.height < 2) && !REFERENCES.has(around.local) && around.local !== 'html';
}

function headingLook(node, around) {
  const level = /^h[1-6]$/.test(node.local) ? Number(node.local[1]) + 1 : around.depth + 2;
  return {selector: `h${Math.min(level, 6)}.run`, runs: true};
}

function tableLook(node, around) {
  if (TABLES.has(node.local)) return {selector: 'table', place: 'table'};
  if (around.place === 'row' && CELLS.has(node.local))
    return {selector: node.local === 'th' ? 'th' : 'td', runs: true};
  if (around.place !== 'table') return null;
  if (ROWS.has(node.local)) return {selector: 'tr', place: 'row'};
  return /^t(head|body|foot|group)$/.test(node.local) &&
    {selector: node.local === 'thead' ? 'thead' : 'tbody', place: 'table'};
}

/**
 * Gives the `selector` of the element to make; whether its children run on in the line (`runs`); and the
 * `place` that they stand in, where that matters. `around` is the same for its parent.
 */
function lookOf(node, around) {
  const {local, isWorded} = node;
  const isLeafy = isWorded || !node.hasBlocks;
  const block = selector => ({selector: isLeafy ? `${selector}.run` : selector, runs: isLeafy});
  if (UNREAD.has(local) || (local === 'annotation' && around.place === 'formula'))
    return {selector: 'span.unread', runs: true};
  if (node.isNumber) return {selector: 'span.number', runs: true};
  const inTable = tableLook(node, around);
  if (inTable) return inTable;
  if (NOTES.has(local) && around.runs) return {selector: 'span.note', runs: isLeafy};
  if (around.runs && !isBlock(node) && !node.hasBlocks) {
    const place = local === 'math' || around.place === 'formula' ? 'formula' : null;
    const selector = INLINE_LOOKS.get(local) || (isWorded || place ? 'span' : 'span.parts');
    return {selector, runs: true, place};
  }
  if (FOLDED.has(local) && around.depth >= 0 && !isWorded) return {selector: 'details'};
  if (LISTS.has(local)) {
    const {type, 'list-type': listType = type} = node.attributes || {};
    return {selector: /^(ol|order)/.test(listType || local) ? 'ol' : 'ul', place: 'list'};
  }
  if (ITEMS.has(local) && (around.place === 'list' || local === 'li'))
    return block(node.isNumbered ? 'li.own' : 'li');
  if (BLOCK_LOOKS.has(local)) {
    const selector = BLOCK_LOOKS.get(local);
    return selector.startsWith('div') && !isWorded ? {selector} : block(selector);
  }
  if (isHeading(node, around)) return headingLook(node, around);
  if (local === 'contrib-group') return {selector: 'p.run.names', runs: true};
  if (CITATIONS.has(local)) return block(isWorded ? 'p.citation' : 'p.citation.parts');
  const isProse =
    isWorded && (node.length > MOST_FIELD_CHARACTERS || local === 'content' || around.isNumbered);
  if (PARAGRAPHS.has(local) || isProse) return block('p');
  if (isWorded) return block('div.field');
  const hasHeading = node.children.some(child => HEADINGS.has(child.local));
  const isRecord = isShort(node, MOST_FIELD_CHARACTERS) && node.length > 0 && node.height === 1;
  if (isRecord && !hasHeading && !node.isNumbered && around.depth >= 0) return block('div.field.parts');
  if (node.isNumbered) return {selector: 'div.numbered', isSection: true};
  return {selector: 'div', isSection: SECTIONS.has(local)};
}

function elementFor(node, {selector}) {
  const {colspan, rowspan, cols, rows, Label: lead, 'xml:space': space} = node.attributes || {};
  const isCell = /^t[dh]$/.test(selector);
  return h(space === 'preserve' ? `${selector}.spaced` : selector, {
    'data-name': node.name, 'data-lead': lead, dir: selector.includes('.run') && 'auto',
    colspan: isCell && (colspan || cols), rowspan: isCell && (rowspan || rows),
  }, selector === 'details' && h('summary', {}, node.name));
}

/** One of the two ways in which Content writes a piece; see there. */
export const AS_TEXT = {
  top: () => h('div.text', {}),
  outermost: {depth: -1},
  prepare(nodes) {
    const showsAttributes = !nodes.some(holdsText);
    for (const node of nodes.filter(isElement)) measure(node, showsAttributes);
  },
  element(node, around) {
    const look = lookOf(node, around);
    const depth = around.depth + Number(Boolean(look.isSection) || around.depth < 0);
    const inside = {...look, local: node.local, isNumbered: node.isNumbered, depth};
    return {element: elementFor(node, look), inside};
  },
  leaf: (row, mark) => (row.kind === 'text' ? mark(row.text) : []),
};
