exports.GREETER = '__name__.Greeter';
