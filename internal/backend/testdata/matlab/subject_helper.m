function text = subject_helper()
text = 'hello ';
end
