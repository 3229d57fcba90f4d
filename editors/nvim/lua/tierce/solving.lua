-- Telling the server which formula to solve first, and for how long.
local certificate = require('tierce.certificate')
local generator = require('tierce.generator')
local server = require('tierce.server')

local M = {}

---@param command string
local function run(command)
  local buffer, client = generator.needed_formula()
  if client then
    server.execute(client, buffer, command)
  end
end

---Cancels the check of the current certificate, or else the solving of the current formula.
function M.cancel()
  if not certificate.cancel(vim.api.nvim_get_current_buf()) then
    run('tierce.cancel')
  end
end

function M.solve_longer()
  run('tierce.solveLonger')
end

---Has the formula that the buffer holds, or stands for, solved before the others.
---@param buffer integer
function M.focus(buffer)
  local formula = generator.formula_of(buffer) or buffer
  local client = server.of(formula)
  if client then
    client:notify('tierce/focus', { textDocument = server.document(formula) })
  end
end

return M
