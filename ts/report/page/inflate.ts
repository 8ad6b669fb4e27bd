// Starts the viewer, which a report holds gzipped: Node takes several times longer to load it as plain code.
async function inflate(): Promise<void> {
  const text = atob(document.getElementById('viewer')?.textContent ?? '');
  const packed = new Blob([Uint8Array.from(text, (letter) => letter.charCodeAt(0))]);
  const script = document.createElement('script');
  script.text = await new Response(packed.stream().pipeThrough(new DecompressionStream('gzip'))).text();
  document.body.append(script);
}

void inflate();
