// Edits that the server does not have yet, kept in the browser. Each tab writes a record of its own.

const isText = (value) => typeof value === "string";
const isEdit = (edit) => [edit?.name, edit?.text, edit?.known].every(isText) && Array.isArray(edit.sent);

function editsIn(key) {
  try {
    return JSON.parse(localStorage.getItem(key)).filter(isEdit);
  } catch {
    return [];
  }
}

export class Device {
  constructor(sheetKey, hasBox) {
    this.hasBox = hasBox;
    this.prefix = `trendsheet.unsent.${sheetKey}.`;
    this.key = this.prefix + crypto.getRandomValues(new Uint32Array(2)).join("-");
    this.works = true;
  }

  // What other tabs left for this sheet, latest first. It is this tab's to send from now on.
  takeOver() {
    let keys = [];
    try {
      keys = Object.keys(localStorage).filter((key) => key.startsWith(this.prefix));
    } catch {
      this.works = false;
    }
    const edits = keys.flatMap(editsIn).filter(({ name }) => this.hasBox(name)).sort((a, b) => b.time - a.time);
    this.keep(edits);
    if (this.works) keys.forEach((key) => localStorage.removeItem(key));
    return edits;
  }

  keep(edits) {
    try {
      if (edits.length) localStorage.setItem(this.key, JSON.stringify(edits));
      else localStorage.removeItem(this.key);
      this.works = true;
    } catch {
      this.works = false;
    }
  }
}
