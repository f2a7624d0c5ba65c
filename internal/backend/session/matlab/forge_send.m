function forge_send(kind, varargin)
% Sends one message, given as pairs of a name and a value. One that is long, or not ASCII, goes
% through a file, which neither another writer nor the console's encoding can spoil.
line = encode_pairs([{'token', getenv('FORGE_STUDIO_TOKEN'), 'type', kind}, varargin]);
if numel(line) > 480 || any(double(line) > 126)
  if ~forge_is_octave()
    line = unicode2native(line, 'UTF-8');
  end
  forge_send('spooled', 'file', forge_spool(uint8(line), 'uint8'));
  return
end
if forge_is_octave()
  fflush(stdout);
end
fprintf(1, '%s', [char(10) 'FORGE_RESP:' line char(10)]);
if forge_is_octave()
  fflush(stdout);
end
end

function text = encode_pairs(pairs)
parts = cell(1, numel(pairs) / 2);
for n = 1:numel(parts)
  parts{n} = [encode(pairs{2 * n - 1}) ':' encode(pairs{2 * n})];
end
text = ['{' join_parts(parts) '}'];
end

function text = join_parts(parts)
parts = [reshape(parts, 1, []); repmat({','}, 1, numel(parts))];
text = ['' parts{1:end - 1}];
end

function text = encode(value)
% Octave's jsonencode would turn 1e-20 into 0.
if ischar(value) || isa(value, 'string')
  text = strrep(strrep(reshape(char(value)', 1, []), '\', '\\'), '"', '\"');
  codes = double(text);
  for code = reshape(unique(codes(codes < 32)), 1, [])
    text = strrep(text, char(code), sprintf('\\u%04x', code));
  end
  text = ['"' text '"'];
elseif iscell(value)
  text = ['[' join_parts(cellfun(@encode, value, 'UniformOutput', false)) ']'];
elseif isstruct(value)
  text = encode_pairs(reshape([fieldnames(value) struct2cell(value)]', 1, []));
elseif isscalar(value) && isfinite(value)
  text = sprintf('%.17g', real(double(value)));
else
  text = 'null';
end
end
