mod causes;
mod examples;
mod oracle;
