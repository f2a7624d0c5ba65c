function value = forge_param(config, name, default)
% Returns a parameter, or the default where it is absent or empty.
value = [];
if ~isfield(config.params, name) && ~forge_is_octave()
  name = matlab.lang.makeValidName(name); % as jsondecode renamed it
end
if isfield(config.params, name)
  value = config.params.(name);
end
if isempty(value) && nargin > 2
  value = default;
end
end
