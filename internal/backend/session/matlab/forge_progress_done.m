function forge_progress_done(id)
% Completes a bar.
forge_send('progress_done', 'id', id);
end
