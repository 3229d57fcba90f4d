-- Tests the help, the health check and the user's configuration.
local harness = require('test.harness')
local user = require('test.user')
local test, equal, await = harness.test, harness.equal, harness.await

---@return string
local function health()
  vim.cmd('silent checkhealth tierce')
  return user.text(0)
end

test('the help page has its tags', function()
  vim.fn.mkdir('doc')
  vim.fn.filecopy(user.ROOT .. '/doc/tierce.txt', 'doc/tierce.txt')
  vim.cmd.helptags('doc')
  local tags = table.concat(vim.fn.readfile('doc/tags'), '\n')
  for _, command in ipairs(vim.fn.getcompletion('Tierce', 'command')) do
    assert(tags:find(':' .. command .. '\t', 1, true), command)
  end
  assert(tags:find('tierce-settings', 1, true))
end)

test('the health check finds the program', function()
  assert(health():find('OK tierce %d'))
end)

---@param config vim.lsp.Config
local function configure(config)
  for _, client in ipairs(vim.lsp.get_clients()) do
    client:stop()
  end
  await('the server ending', function()
    return #vim.lsp.get_clients() == 0
  end)
  vim.lsp.config('tierce', config)
end

test('settings reach the server', function()
  configure({ settings = { tierce = { severity = { ['empty-tier'] = 'hint' } } } })
  user.open('settings.cnf', user.CONFLICT)
  user.await_verdict('unsat')
  equal(assert(user.diagnostic('empty-tier')).severity, vim.diagnostic.severity.HINT)
end)

test('replacing on_attach loses the hints, and keeps the lenses', function()
  configure({ on_attach = function() end })
  user.open('replaced.cnf', user.CONFLICT)
  user.await_lens(3, 'Save core')
  equal(vim.lsp.inlay_hint.is_enabled({ bufnr = 0 }), false)
  vim.fn.setline(7, '3 0')
  user.run_lens(3, 'Show the model')
  user.await_lens(3, 'Hide the model')
end)

test('an on_init for all servers runs, and one for this server does no harm', function()
  local names = {}
  local function on_init(client)
    table.insert(names, client.name)
  end
  for _, name in ipairs({ '*', 'tierce' }) do
    vim.lsp.config(name, { on_init = on_init })
    configure({})
    user.open('initialised.cnf', user.CONFLICT)
    user.await_verdict('unsat')
    vim.cmd('silent 4delete')
    user.await_verdict('sat')
    equal(assert(user.diagnostic('missing-clauses')).message:match('%f[%d]3%f[%D]'), '3')
    vim.cmd('bwipeout!')
  end
  equal(names, { 'tierce', 'tierce' })
end)

test('a lens is drawn once if the user turns lenses on too, and not at all if they are hidden', function()
  user.open('once.cnf', user.CONFLICT)
  user.await_lens(3, 'Save core')
  ---@type any
  local codelens = vim.lsp.codelens
  if codelens.enable then
    codelens.enable(true, { bufnr = 0 })
  else
    codelens.refresh({ bufnr = 0 })
  end
  vim.fn.setline(7, '3 0')
  user.await_lens(3, 'Show the model')
  vim.cmd.redraw()
  local marks = vim.inspect(vim.api.nvim_buf_get_extmarks(0, -1, 0, -1, { details = true }))
  equal(select(2, marks:gsub('Save certificate', '')), 1)
  vim.g.tierce_hide_lenses = true
  vim.fn.setline(7, '-3 0')
  user.await_lens(3, '^$')
  vim.g.tierce_hide_lenses = nil
end)

test('a missing program is explained', function()
  vim.lsp.config('tierce', { cmd = { user.FOLDER .. '/absent', 'lsp' } })
  user.open('missing.cnf', user.CONFLICT)
  user.await_message('cargo install')
  vim.cmd('TierceRestart')
  user.await_message('cannot find the program')
  assert(health():find('ERROR Cannot find'))
end)

harness.finish()
