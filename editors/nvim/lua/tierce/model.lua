-- Showing the model in the inlay hints.
local generator = require('tierce.generator')
local lenses = require('tierce.lenses')
local server = require('tierce.server')

local M = {}

function M.toggle()
  local buffer, client = generator.needed_formula()
  if not client then
    return
  end
  server.execute(client, buffer, 'tierce.toggleModel', nil, function(model)
    if model.shown then
      vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
    end
    lenses.refresh(client, buffer)
  end)
end

return M
