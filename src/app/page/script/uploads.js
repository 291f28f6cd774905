// Files that are dropped on the page, or chosen.

/** @param {File[]} files */
function upload(files) {
  if (!files.length) return;
  enqueue(async () => {
    const large = files.find(({ size }) => size > given.uploadMegabytes * 1e6);
    if (large) throw new Refused({ message: text("tooLarge", large.name, given.uploadMegabytes) });
    const { paths } = await ask("expect", { names: files.map(({ name }) => name) });
    try {
      for (const [index, file] of files.entries()) {
        app.ownProgress = { words: text("uploading", file.name), share: index / files.length };
        await post(`/upload?${new URLSearchParams({ name: paths[index] })}`, file);
      }
    } finally {
      app.ownProgress = null;
      takeStatus(await ask("adopt"));
      app.tab = "files";
      chosenEntry = allEntries().find(({ keys }) => paths.includes(keys.path)) ?? chosenEntry;
    }
  });
}

/**
 * @param {Child[]} words
 * @param {HTMLElement} choose The button.
 * @returns {HTMLElement}
 */
function dropZone(words, choose) {
  choose.addEventListener("click", () => byId("picker").click());
  return html("div", { class: "drop" }, words, choose, html("p", { class: "muted small" }, text("uploadLimit", given.uploadMegabytes)));
}

function listenToDrops() {
  const picker = control("picker");
  picker.addEventListener("change", () => {
    upload([...(picker.files ?? [])]);
    picker.value = "";
  });
  for (const name of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    addEventListener(name, (event) => {
      event.preventDefault();
      document.body.classList.toggle("dropping", name === "dragover");
      if (name === "drop") upload([...(event.dataTransfer?.files ?? [])]);
    });
  }
}
