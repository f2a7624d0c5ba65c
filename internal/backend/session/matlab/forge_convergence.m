function forge_convergence(id, iteration, error_norm, penalty, varargin)
% Adds one iteration to the charts. Further metrics follow as pairs of a name and a value.
if nargin < 4
  penalty = [];
end
forge_send('metrics', 'id', id, 'iteration', iteration, 'error_norm', error_norm, 'penalty', penalty, varargin{:});
end
