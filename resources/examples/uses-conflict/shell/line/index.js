exports.Line = class Line {
  constructor(text) {
    this.text = text;
  }
};
