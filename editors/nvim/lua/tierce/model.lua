-- Showing the model in the inlay hints.
local server = require('tierce.server')

local M = {}

function M.toggle()
  local buffer = vim.api.nvim_get_current_buf()
  local client = server.needed_for(buffer)
  if not client then
    return
  end
  local params = { command = 'tierce.toggleModel', arguments = { vim.uri_from_bufnr(buffer) } }
  client:request('workspace/executeCommand', params, function(failure, model)
    if failure then
      server.complain(failure.message)
      return
    end
    if model.shown then
      vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
    end
    require('tierce.lenses').refresh(client, buffer)
  end, buffer)
end

return M
