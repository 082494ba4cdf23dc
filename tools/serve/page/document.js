// One document: its tree beside its text or source, opened at an element.
import {Content} from './content.js';
import {h, problem, size, squeezed} from './dom.js';
import {snippetParts, wordsOfXPath} from './marks.js';
import {isXPath} from './search.js';
import {address, api, breadcrumb, isPlainClick, lineage, place, route} from './site.js';
import {linkOf, Tree} from './tree.js';

/** The tree of a very deep element starts this far above it. */
const MOST_LEVELS = 40;

/** In a larger document, the words to mark are sought only in the element that is opened. */
const MOST_SEARCHED_BYTES = 16e6;

/** The query's hits within the document. It opens without them if need be. */
async function findHits(here, scope) {
  if (!here.q || isXPath(here)) return [];
  return api('search', {q: here.q, doc: here.doc, limit: 20, ...scope}).then(answer => answer.rows, () => []);
}

/** Where to open: at the label given, else at the query's passage, else at the root. */
async function openingLabel(here) {
  const [hit] = here.label || here.version ? [] : await findHits(here, {});
  return here.label || (hit ? hit.passage : '/');
}

/** The forms that the query's words take in the document. */
async function wordsToMark(here, piece) {
  if (here.q && isXPath(here)) return wordsOfXPath(here.q);
  const scopes = [{in: piece.path}, piece.bytes <= MOST_SEARCHED_BYTES && {focused: 1}].filter(Boolean);
  const hits = await Promise.all(scopes.map(scope => findHits(here, scope)));
  return hits.flat().flatMap(hit => snippetParts(hit).filter((part, i) => i % 2 === 1));
}

function elementTree(here, target, onChoice) {
  const choose = event => {
    if (!isPlainClick(event)) return;
    event.preventDefault();
    tree.select(event.currentTarget);
    onChoice(event.currentTarget.dataset.label);
  };
  const tree = new Tree({
    children: (row, page) => api('children', {...target, label: row && row.label, ...page}),
    hasChildren: row => row.ccount > 0,
    link: ({label, name, text}) => h('a',
      {href: address({...here, label}), 'data-label': label, onclick: choose},
      h('span.element', {}, name), h('span.preview', {}, squeezed(text))),
  }, 'Elements');
  return tree;
}

/** Unfolds the tree down to an element, and gives its link. */
async function unfoldTo(tree, label) {
  const all = lineage(label);
  const labels = all.slice(-MOST_LEVELS);
  const above = all.length > labels.length ? {label: all[all.length - labels.length - 1]} : null;
  let items = await tree.start(above, labels[0]);
  let item = null;
  for (const [i, wanted] of labels.entries()) {
    item = items.find(each => linkOf(each).dataset.label === wanted);
    if (!item) return null;
    if (linkOf(item).hasAttribute('aria-expanded')) items = await tree.unfold(item, labels[i + 1]);
  }
  tree.select(linkOf(item));
  return linkOf(item);
}

function toolbar(here, target, piece, label) {
  const tab = (text, show) => h('a', {
    href: address({...here, label, show}), 'aria-current': (here.show || '') === show && 'page',
  }, text);
  return h('div.toolbar', {}, breadcrumb(here, piece.path, label),
    piece.attachments.map(({name, label: its, bytes}) => h('a.tag-name',
      {href: route('get', {...target, label: its, attachment: name})}, `${name}, ${size(bytes)}`)),
    h('nav.switch', {'aria-label': 'Show as'}, tab('Text', ''), tab('Source', 'source')));
}

export async function documentView(here) {
  const label = await openingLabel(here);
  const first = await api('content', {doc: here.doc, version: here.version, label});
  const words = await wordsToMark(here, first);
  // Later pieces must be of this version, whatever is committed meanwhile.
  const target = {doc: here.doc, version: first.version};

  const pane = h('section.pane', {});
  const showPiece = (piece, its) => {
    const content = new Content(target, piece, {label: its, words, showSource: here.show === 'source'});
    pane.replaceChildren(toolbar(here, target, piece, its), content.element);
    content.reveal();
  };
  const tree = elementTree(here, target, chosen => {
    history.pushState(null, '', address({...here, label: chosen}));
    api('content', {...target, label: chosen}).then(
      piece => place().label === chosen && showPiece(piece, chosen),
      error => pane.replaceChildren(problem(error)));
  });
  const link = await unfoldTo(tree, label);

  const panes = h('div.panes', {}, h('aside', {}, tree.element), pane);
  // A phone has room for the tree only while it is asked for.
  const outline = h('button.outline', {type: 'button', 'aria-pressed': 'false'}, 'Outline');
  outline.addEventListener('click', () => {
    outline.setAttribute('aria-pressed', panes.classList.toggle('outlined'));
    if (link) link.scrollIntoView({block: 'center'});
  });
  const heading = h('div.bar', {}, h('h1', {}, here.doc), h('p.summary', {}, outline,
    `Version ${first.version} · ${size(first.bytes)} · `,
    h('a', {href: address({view: 'history', doc: here.doc})}, 'Versions'), ' · ',
    h('a', {href: route('get', target)}, 'Download')));
  const shown = () => {
    if (link) link.scrollIntoView({block: 'center'});
    showPiece(first, label);
    pane.lastChild.focus({preventScroll: true});
  };
  return {title: here.doc, wide: true, content: [heading, panes], shown};
}
