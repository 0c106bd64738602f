import { runInNewContext } from 'node:vm';

/** What the served /dperms.js declares for the bundle, when a tag loads it from that address. */
export async function builtInConfig(address) {
  const src = `${address}/dperms.js?v=1`;
  const [, declaration] = (await (await fetch(src)).text()).split('\n');
  class HTMLScriptElement {
    src = src;
  }
  const page = { URL, HTMLScriptElement, document: { currentScript: new HTMLScriptElement() } };
  return JSON.parse(runInNewContext(`${declaration} JSON.stringify(DPERMS_BUILT_IN) }`, page));
}
