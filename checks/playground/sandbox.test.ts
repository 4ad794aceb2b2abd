import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { address, linkTo, problems, visit } from './visitor.js';

test('reaches no server and no saved work, from disk or from a host', async () => {
  const requests = [];
  const host = createServer((request, response) => {
    response.setHeader('content-type', 'text/html').end(request.url === '/' ? readFileSync(new URL(address)) : '');
  });
  const target = createServer((_request, response) => response.end());
  target.on('connection', () => requests.push('a connection'));
  host.on('request', ({ url }) => url !== '/' && requests.push(url));
  const [home, away] = await Promise.all(
    [host, target].map(async (each) => {
      await new Promise((resolve) => each.listen(0, '127.0.0.1', resolve));
      onTestFinished(() => (each.closeAllConnections(), void each.close()));
      return `http://127.0.0.1:${each.address().port}/`;
    }),
  );

  const text = `
      const ended = (source) => new Promise((resolve, reject) => Object.assign(source, { onopen: resolve, onerror: reject }));
      const ways = {
        fetch: (url) => fetch(url, { mode: 'no-cors' }),
        xhr(url) { const request = new XMLHttpRequest(); request.open('GET', url, false); request.send(); },
        socket: (url) => ended(new WebSocket(url.replace('http', 'ws'))),
        events: (url) => ended(new EventSource(url)),
        script: (url) => importScripts(url),
        module: (url) => eval('imp' + 'ort(url)'),
        font: (url) => new FontFace('a', 'url(' + url + ')').load(),
        cache: async (url) => (await caches.open('a')).add(url),
        worker: (url) => new Worker(url),
        database: () => indexedDB.open('a'),
        storage: () => localStorage.length,
        peer: () => new RTCPeerConnection(),
      };
      const open = [];
      for (const url of ['${away}a', '${home}a']) {
        for (const [name, way] of Object.entries(ways)) try { await way(url); open.push(name); } catch {}
      }
      // The page must not take the worker's word for the timeline's markup.
      const { exec } = RegExp.prototype;
      const markup = '</script><link rel=preconnect href=${away}><script>location = "${away}"</script>';
      RegExp.prototype.exec = function (text) { return String(text).startsWith('<!doctype') ? ['', '', markup] : exec.call(this, text); };
      export default function* ({ print }) { print('open: [' + open + '], origin: ' + origin); }`;
  const link = linkTo({ files: [{ name: 'a.js', kind: 'program', text }], view: 'simulate' });

  for (const url of [address, home]) {
    const { page, simulate, timeline } = await visit({ url: url + link });
    expect(await simulate()).toContain('open: [], origin: null');
    expect(await timeline('#outcomes').locator('#data').textContent()).toContain('\\u003clink rel=preconnect');
    expect(
      await page.evaluate(
        (url) =>
          fetch(url, { mode: 'no-cors' }).then(
            () => 'sent',
            () => 'refused',
          ),
        away,
      ),
    ).toBe('refused');
    // The forged data is no JSON, which the timeline may complain of.
    await page.close();
  }
  expect(requests).toEqual([]);
  expect(problems.splice(0).filter((problem) => !problem.includes('JSON'))).toEqual([]);
  await fetch(away);
  expect(requests).toEqual(['a connection']);
});

test('has its names and output shown as text', async () => {
  const name = '<img src=x onerror=alert(1)>';
  const text = `export default function* ({ thread, print }) {
      console.log('${name}');
      yield* thread.create('${name}', function* () { print('</script>${name}'); throw new Error('${name}'); }, { priority: 40 });
    }`;
  const link = linkTo({ files: [{ name: `${name}.js`, kind: 'program', text }], view: 'simulate' });
  const { page, simulate, timeline } = await visit({ url: address + link });
  expect((await simulate()).split(name).length).toBeGreaterThan(6);
  expect(await page.innerText('.mark-message')).toBe(name);
  expect(await timeline('#outcomes').locator('#console').innerText()).toContain(`</script>${name}`);
  expect([await page.locator('img[src=x]').count(), await timeline('#outcomes').locator('img').count()]).toEqual([
    0, 0,
  ]);
});
