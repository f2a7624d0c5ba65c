function forge_progress(id, current, total, label, postfix)
% Moves a bar; current counts from 1.
if nargin < 4
  label = '';
end
if nargin < 5
  postfix = '';
end
forge_send('progress_tick', 'id', id, 'current', current, 'total', total, 'label', label, 'postfix', postfix);
end
