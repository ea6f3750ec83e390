mod markup;
mod words;
