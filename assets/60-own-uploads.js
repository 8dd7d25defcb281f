// This browser's uploads and their secrets. The server lists none, and no URL holds a secret.
window.hitwatch.ownUploads = (() => {
  const PREFIX = `hitwatch-upload ${new URL(document.baseURI).pathname} `;
  // Where storage is blocked, an upload stays its owner's for as long as the tab is open.
  const unstored = new Map();

  function stored() {
    try {
      const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
      return keys.map((key) => JSON.parse(localStorage.getItem(key)));
    } catch {
      return [];
    }
  }

  function keep({ token, secret, data, file_name, expires_at }) {
    const upload = { token, secret, data, file_name, expires_at };
    try {
      localStorage.setItem(PREFIX + token, JSON.stringify(upload));
    } catch {
      unstored.set(token, upload);
    }
  }

  function forget(token) {
    if (!unstored.delete(token)) localStorage.removeItem(PREFIX + token);
  }

  function all() {
    const uploads = [...stored(), ...unstored.values()];
    const live = uploads.filter(({ expires_at }) => Date.parse(expires_at) > Date.now());
    for (const upload of uploads) if (!live.includes(upload)) forget(upload.token);
    return live.sort((a, b) => Date.parse(b.expires_at) - Date.parse(a.expires_at));
  }

  return { all, keep, forget, find: (token) => all().find((upload) => upload.token === token) };
})();
