function config = forge_read_config(file)
% Returns the step's config as a struct. Its input_paths is a cell array.
handle = fopen(file, 'r');
if handle < 0
  error('forge:config', 'cannot open %s', file);
end
bytes = fread(handle, Inf, '*uint8')';
fclose(handle);
if forge_is_octave()
  config = jsondecode(char(bytes), 'makeValidName', false);
else
  config = jsondecode(native2unicode(bytes, 'UTF-8'));
end
if isfield(config, 'input_paths') && isempty(config.input_paths)
  config.input_paths = {};
end
end
