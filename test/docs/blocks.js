/** The fenced blocks of a page. */
export function blocksOf(markdown) {
  const fences = markdown.matchAll(/^```(\w+)(?: file=(\S+))?( \w+)?\n(.*?)^```$/gms);
  return [...fences].map(([, language, file, mark, text]) => ({ language, file, shownOnly: mark === " shown", text }));
}
