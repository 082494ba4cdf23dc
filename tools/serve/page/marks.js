// Which words of a text to mark.
import {h} from './dom.js';

/** The snippet in parts; every second one is a match. */
export function snippetParts(hit) {
  const characters = Array.from(hit.snippet);
  const cuts = [0, ...hit.matches.flat(), characters.length];
  return cuts.slice(1).map((end, i) => characters.slice(cuts[i], end).join(''));
}

/** The strings that follow `contains text` and its connectives. */
export function wordsOfXPath(xpath) {
  const literals = xpath.matchAll(/\b(?:contains\s+text|ftand|ftor)[\s(]*(?:'([^']+)'|"([^"]+)")/g);
  return Array.from(literals, match => (match[1] || match[2]).trim()).filter(Boolean);
}

/** Turns a text into nodes, with each of `words` marked. */
export function marker(words) {
  if (words.length === 0) return text => [text];
  const letter = '[\\p{Script=Latin}\\p{Script=Greek}\\p{Script=Cyrillic}\\d]';
  const patterns = [...new Set(words)].sort((a, b) => b.length - a.length).map(word => {
    const plain = word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(/\s+/g, '\\s+');
    return new RegExp(`^${letter}`, 'u').test(word) ? `(?<!${letter})${plain}(?!${letter})` : plain;
  });
  const any = new RegExp(`(${patterns.join('|')})`, 'iu');
  return text => marked(text.split(any));
}

/** Nodes for the parts of a text, of which every second one is a match. */
export const marked = parts => parts.map((part, i) => (i % 2 ? h('mark', {}, part) : part));
