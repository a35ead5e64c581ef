exports.Line = class Line {
  constructor(text) {
    this.words = text.split(' ');
  }
};
