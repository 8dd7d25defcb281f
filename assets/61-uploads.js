// The Data page: sends a file with its progress shown, and lets its owner correct or delete it.
(() => {
  const { go, showPage, ownUploads } = window.hitwatch;
  const PROXY_LIMIT = "The file is larger than this server's proxy allows. Compress it with gzip or zip, or ask the operator to raise the proxy's limit.";
  const NO_ANSWER = "The connection was lost. Try again, and compress the file if it is large.";
  const byId = (id) => document.getElementById(id);
  // What the drop zone says. It is kept here because the page may be redrawn during an upload.
  let status = null;
  let sending = null;
  let outdatedTitle;
  // The last file sent, if the server did not keep it whole, and the options that wait for its file.
  let unkept = null;
  let awaited = null;

  function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  function send(method, path, headers, body, onProgress) {
    const request = new XMLHttpRequest();
    const answer = new Promise((resolve) => {
      request.onloadend = () => {
        const { status: code, response } = request;
        if (code === 204 || (code < 300 && response)) return resolve({ code, ...response });
        const usual = code === 413 ? PROXY_LIMIT : code ? `The server answered with status ${code}. Try again.` : NO_ANSWER;
        resolve({ code, error: response?.error ?? usual });
      };
    });
    request.open(method, `api/uploads${path}`);
    request.responseType = "json";
    for (const header of Object.entries(headers)) request.setRequestHeader(...header);
    request.upload.onprogress = onProgress;
    request.send(body);
    return { answer, abort: () => request.abort() };
  }

  const asOwner = (method, token, path, body) =>
    send(method, `/${token}${path}`, { "X-Upload-Secret": ownUploads.find(token)?.secret ?? "" }, body).answer;

  const notice = (text, tone) => element("div", { className: `notice ${tone}` }, text);

  function say(next) {
    status = next;
    draw();
  }

  // The new page's title takes the focus, so that a keyboard or a screen reader follows.
  function showReview(redraw) {
    outdatedTitle = byId("review-title");
    redraw();
  }

  // With `again`, the file takes the place of an earlier upload of it, and is read with options.
  async function upload(file, again) {
    sending?.abort();
    sending = null;
    const refuse = (reason) => say({ attempt: true, node: notice(`${file.name} was not uploaded. ${reason}`, "warning") });
    const { mostBytes, tooLarge } = byId("drop-zone").dataset;
    if (file.size > Number(mostBytes)) return refuse(tooLarge);

    const text = element("span", {}, `Sending ${file.name}…`);
    const bar = element("progress", { max: 1, value: 0, ariaLabel: "Upload" });
    const cancel = element("button", { className: "button quiet" }, "Cancel");
    const headers = { "X-File-Name": encodeURIComponent(file.name), "Content-Type": "application/octet-stream" };
    if (again) headers["X-Read-Options"] = encodeURIComponent(again.options);
    const attempt = send("POST", "", headers, file, ({ loaded, total }) => {
      if (loaded < total) return void (bar.value = loaded / total);
      bar.removeAttribute("value");
      text.textContent = `Reading ${file.name}…`;
      cancel.remove();
    });
    cancel.onclick = () => {
      sending = null;
      attempt.abort();
      say(null);
    };
    sending = attempt;
    say({ attempt: true, node: element("div", { className: "progress" }, text, bar, cancel) });

    const answer = await attempt.answer;
    if (!answer.error) ownUploads.keep(answer);
    if (!answer.error && answer.kept !== "file") unkept = { file, token: answer.token };
    if (again && !answer.error) {
      await asOwner("DELETE", again.token, "");
      ownUploads.forget(again.token);
    }
    if (sending !== attempt) return;
    sending = null;
    if (answer.error) refuse(answer.error);
    else if (byId("drop-zone")) showReview(() => go(`data?data=${answer.data}`));
    else say(null);
  }

  function sendAgain(again) {
    if (unkept?.token === again.token) return upload(unkept.file, again);
    awaited = again;
    byId("case-file").click();
  }

  async function correct(form, button) {
    const given = button === "undo" ? [] : [...new FormData(form)].filter(([, value]) => value.trim());
    const where = given.filter(([name]) => name === "where").flatMap(([, value]) => JSON.parse(value));
    const options = JSON.stringify({ ...Object.fromEntries(given), where });
    const { token, kept } = byId("review").dataset;
    if (kept === "nothing" || button === "again") return sendAgain({ token, options });
    const said = byId("correction-status");
    form.ariaBusy = "true";
    said.replaceChildren(element("p", { className: "busy" }, "Reading the file again…"));
    const { error } = await asOwner("PUT", token, "/options", options);
    form.ariaBusy = null;
    said.replaceChildren(...(error ? [notice(error, "warning")] : []));
    if (!error && form.isConnected) showReview(showPage);
  }

  async function remove(token) {
    const { file_name, data } = ownUploads.find(token) ?? {};
    if (!data || !confirm(`Delete ${file_name}? Its link will stop working for everyone.`)) return;
    const { code, error } = await asOwner("DELETE", token, "");
    if (error && code !== 404) {
      say({ node: notice(`${file_name} was not deleted. ${error}`, "warning") });
      return byId("upload-status")?.scrollIntoView({ block: "center" });
    }
    ownUploads.forget(token);
    if (window.hitwatch.query().data === data) go("data");
    say({ node: notice(`${file_name} was deleted.`, "info") });
  }

  function listed({ token, data, file_name, expires_at }) {
    const link = element("a", { href: `data?data=${data}` }, file_name);
    const button = element("button", { className: "button quiet", ariaLabel: `Delete ${file_name}` }, "Delete");
    link.dataset.page = "";
    button.dataset.delete = token;
    const day = new Date(expires_at).toLocaleDateString("en-GB", { dateStyle: "medium", timeZone: "UTC" });
    return element("li", {}, link, element("span", { className: "help" }, `until ${day}`), button);
  }

  // Runs after every change to the page, so it must change nothing that is already right.
  function draw() {
    if (!byId("drop-zone")) return;
    if (!byId("file-slot").firstChild) byId("file-slot").append(element("input", { type: "file", id: "case-file" }));
    if (byId("upload-status").firstChild !== (status?.node ?? null)) {
      byId("upload-status").replaceChildren(...(status ? [status.node] : []));
    }
    const own = ownUploads.all();
    const tokens = own.map(({ token }) => token).join();
    const list = byId("own-uploads");
    if (list.dataset.tokens !== tokens) {
      list.dataset.tokens = tokens;
      const parts = [element("h3", {}, "Your uploads, as this browser remembers them"), element("ul", {}, ...own.map(listed))];
      list.replaceChildren(...(own.length ? parts : []));
    }
    if (byId("review")) drawReview(byId("review"));
  }

  function drawReview(review) {
    const title = byId("review-title");
    const arrived = outdatedTitle !== undefined && outdatedTitle !== title;
    if (arrived) {
      outdatedTitle = undefined;
      say(null);
    }
    // An earlier file's result must not pass for that of the one just dropped.
    review.hidden = Boolean(status?.attempt);
    review.dataset.owned = Boolean(ownUploads.find(review.dataset.token));
    const link = byId("share-link");
    if (link && link.textContent !== link.href) link.textContent = link.href;
    if (arrived) title.focus();
  }

  async function copyLink(button) {
    getSelection().selectAllChildren(byId("share-link"));
    // The clipboard is closed to pages without HTTPS; the link then stays selected.
    const copied = await navigator.clipboard?.writeText(byId("share-link").href).then(() => true, () => false);
    button.textContent = copied ? "Copied" : "Selected: copy it now";
  }

  document.addEventListener("change", ({ target }) => {
    if (target.id !== "case-file" || !target.files.length) return;
    upload(target.files[0], awaited);
    awaited = null;
    target.value = ""; // So that the same file can be chosen again.
  });
  document.addEventListener("cancel", () => (awaited = null), true);
  // The whole page takes a drop, since a near miss would make the browser open the file instead.
  for (const kind of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(kind, (event) => {
      if (!byId("drop-zone") || !event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      byId("drop-zone").toggleAttribute("data-dragging", kind === "dragover");
      const { files } = event.dataTransfer;
      if (kind !== "drop" || !files.length) return;
      if (files.length === 1) upload(files[0]);
      else say({ attempt: true, node: notice("Drop one file at a time.", "warning") });
      byId("upload-status").scrollIntoView({ block: "nearest" });
    });
  }
  document.addEventListener("submit", (event) => {
    if (event.target.id !== "corrections") return;
    event.preventDefault();
    if (!event.target.ariaBusy) correct(event.target, event.submitter?.name);
  });
  document.addEventListener("click", ({ target }) => {
    if (target.dataset?.delete) remove(target.dataset.delete);
    if (target.dataset?.copyLink !== undefined) copyLink(target);
  });
  document.addEventListener("hitwatch:url", () => {
    if (!sending && outdatedTitle === undefined) status = null;
  });
  document.addEventListener("hitwatch:drawn", draw);
  addEventListener("storage", draw);
})();
