function forge_log(level, format, varargin)
% Logs at debug, info, warn or error. The text is a printf format only if there are arguments.
if ~isempty(varargin)
  format = sprintf(format, varargin{:});
end
forge_send('log', 'level', level, 'message', format);
end
