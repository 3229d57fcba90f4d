-- Runs another Neovim in a terminal, and works it by keys and by what its screen shows, as a user would.
-- If $SCREENS names a folder, `save` writes the screens there.
local harness = require('test.harness')
local user = require('test.user')

local M = {}

---Starts Neovim in the current buffer. The test's end wipes the buffer out, which ends that Neovim.
---@param ... string Its arguments.
function M.start(...)
  vim.fn.jobstart({
    vim.v.progpath,
    '--clean',
    '-n',
    '--cmd',
    'lua vim.opt.runtimepath:prepend(vim.env.PLUGIN)',
    '--cmd',
    [[let &statusline = "%t %= %{%v:lua.require'tierce'.statusline()%}%<" | set cmdheight=3]],
    ...,
  }, { term = true, env = { PLUGIN = user.ROOT } })
end

---@param keys string
function M.type(keys)
  vim.fn.chansend(vim.bo.channel, vim.keycode(keys))
end

---Waits until the screen matches a pattern.
---@param pattern string
function M.await(pattern)
  local has_appeared = pcall(harness.await, pattern, function()
    return user.text(0):find(pattern)
  end)
  assert(has_appeared, ('the screen never showed %s:\n%s'):format(pattern, user.text(0)))
end

---@param name string
function M.save(name)
  if vim.env.SCREENS then
    local path = ('%s/nvim-0.%d-%s.txt'):format(vim.env.SCREENS, vim.version().minor, name)
    vim.fn.writefile(vim.fn.getline(1, '$'), path)
  end
end

return M
